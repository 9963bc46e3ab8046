"""Whether each assumption held, and if not, when and by how much it failed."""

from dataclasses import dataclass

ASSUMPTIONS = {
    'start': 'the vehicle starts outside every range',
    'sites': 'every launch is from a configured site',
    'pursuer_speed': "pursuers keep to their site's speed",
    'pursuer_range': 'pursuers keep to their range and flight time, and are then dropped',
    'pursuers': 'no site launches more than it holds',
    'latency': 'every launch is reported within latency',
    'scans': 'every pursuer is in a scan within latency, and nothing else is in a range',
    'track_skew': "the tracker's clock is ahead by at most track_skew and latency",
    'track_error': 'tracks are within their stated error',
    'response_time': 'the lag is within response_time',
    'max_acceleration': 'the vehicle keeps up with its speed and max_acceleration',
    'max_turn_acceleration': 'it keeps up with max_turn_rate and max_turn_acceleration',
    'drift': 'the rest of its error is within drift and margin',
    'gust': 'that error is within gust of every wind that was reported',
    'yaw_error': 'the yaw is within yaw_error, or drift covers the rest',
    'take_over': 'the vehicle is taken over at no more than its speed',
    'period': 'no command outlasts its period by more than watchdog_timeout',
    'pace': 'commands come at control_rate',
    'obeyed': 'the autopilot obeys while the vehicle is inside a range',
    'pose': "the pose's jumps and noise are within margin",
    'odometry': 'poses keep coming',
    'arrival': 'the vehicle arrives by the time that it promised',
}


@dataclass
class Verdict:
    """`held` is None if the flight cannot show it. A failure was worst at `time`, `by` so much."""

    held: bool | None = None
    time: float | None = None
    by: float | None = None
    unit: str = ''


class Verdicts(dict[str, Verdict]):
    """One for each of ASSUMPTIONS. Times are counted from `start`."""

    def __init__(self, start: float) -> None:
        super().__init__({name: Verdict() for name in ASSUMPTIONS})
        self._start = start

    def check(self, name: str, excess: float, unit: str, time: float) -> None:
        """Note a look at an assumption, which failed if `excess` is above 0."""
        verdict = self[name]
        if excess > (verdict.by or 0.0):
            self[name] = Verdict(False, round(time - self._start, 3), float(excess), unit)
        elif verdict.held is None:
            verdict.held = True

    @property
    def have_held(self) -> bool:
        return all(verdict.held is not False for verdict in self.values())
