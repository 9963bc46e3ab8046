"""Flies the guard's last plan from another process, when the guard has fallen silent."""

from typing import Any

from rlp_nav.core.guard.dead_reckoning import Commanded, DeadReckoning
from rlp_nav.core.guard.escape import EscapePlan
from rlp_nav.core.guard.guard import Guard
from rlp_nav.core.guard.tube import Ramp, Segment
from rlp_nav.core.guard.vehicles import dynamics_of
from rlp_nav.core.model import Command, State, Vehicle
from rlp_nav.core.motion import Move, Pose, wrap

_CARRIED_OFF = 2.0  # radii of the hold: from further off, the way back has not been checked

Handover = dict[str, Any]
"""A plan and the command that has just been given, as plain numbers. Time 0 is that command's."""


def handover(guard: Guard) -> Handover:
    """Return what a Backup needs, after the guard's last command."""
    plan, threats, estimator = guard.plan, guard.threats, guard.estimator
    assert plan is not None and threats is not None
    verdicts = {'clearance': guard.clearance, 'is_settling': estimator.monitor.must_wait}
    return verdicts | _packed(plan, threats.pose, estimator.reckoning.now)


def take_back(guard: Guard, given: Handover, time: float) -> None:
    """Have a guard go on from a Backup that was holding at `time`, when it last commanded."""
    plan, pose = _unpacked(given)
    plan.time, plan.duration, plan.ramps = time, 0.0, []
    pose.velocity_lag = max(pose.velocity_lag, 2.0 * plan.dynamics.speed)
    guard.take_back(plan, pose, given['is_settling'])


class Backup:
    """Commands what the guard would if nothing were permitted: the plan, and then its hold."""

    def __init__(self, given: Handover) -> None:
        self._plan, pose = _unpacked(given)
        dynamics, self._given = self._plan.dynamics, given
        if dynamics.takes_heading:  # it flies straight on for as long as the command lasts
            pose.heading += 0.5 * pose.last.turn_rate * dynamics.period
            pose.last = Move(pose.last.velocity)
        self.vehicle, self._reckoning = dynamics.vehicle, DeadReckoning(dynamics)
        self._reckoning.resume(0.0, pose)

    def handover(self) -> Handover:
        """Return what a guard needs to take the vehicle back, after the last command."""
        pose = self._reckoning.pose
        assert pose is not None
        return self._given | _packed(self._plan, pose, self._reckoning.now)

    def is_holding(self, time: float) -> bool:
        return self._plan.is_over(time)

    def command(self, time: float, fix: tuple[float, complex, float] | None) -> Command:
        """Return the command from `time`, given the time, position and yaw of a fresh fix."""
        plan, dynamics, reckoning = self._plan, self._plan.dynamics, self._reckoning
        if fix is None or fix[0] < reckoning.at_fix.time:
            pose, steers_back = reckoning.reckon(time), False
        else:
            pose = reckoning.locate(time, fix[1], fix[2], max(0.0, time - fix[0]))
            is_near = abs(pose.position - plan.hold) <= _CARRIED_OFF * plan.range_radius
            steers_back = is_near and dynamics.may_stray
        move = dynamics.flyable(plan.move(time, dynamics.period, pose, steers_back), pose, 1.0)
        reckoning.record(move)
        heading, speed = dynamics.as_command(move, pose, pose.heading)
        turn_rate = 0.0 if dynamics.takes_heading else move.turn_rate
        return Command(wrap(heading), speed, turn_rate, State.ESCAPING, self._given['clearance'])


def _packed(plan: EscapePlan, pose: Pose, now: Commanded) -> Handover:
    radii = plan.hold_error, plan.wall_radius, plan.range_radius
    return {
        'vehicle': [*vars(plan.dynamics.vehicle).values()],
        'timing': (plan.dynamics.period, plan.dynamics.stall),
        'pose': (pose.position.real, pose.position.imag, pose.heading),
        'errors': (pose.error, now.velocity_lag),
        'move': _numbers(now.move),
        'span': (plan.time - now.time, plan.duration),
        'ramps': [(_numbers(r.before), _numbers(r.target), r.steps, r.heading) for r in plan.ramps],
        'hold': (plan.hold.real, plan.hold.imag, *radii, plan.side),
    }


def _unpacked(given: Handover) -> tuple[EscapePlan, Pose]:
    dynamics = dynamics_of(Vehicle(*given['vehicle']), *given['timing'])
    ramps = [Ramp(_move(first), _move(last), *rest) for first, last, *rest in given['ramps']]
    (x, y, heading), (start, duration) = given['pose'], given['span']
    pose = Pose(complex(x, y), heading, _move(given['move']), *given['errors'])
    x, y, *hold = given['hold']
    flown = dynamics, start, [pose.position], ramps, list[Segment](), dynamics.drift, duration, None
    return EscapePlan(*flown, complex(x, y), *hold), pose


def _numbers(move: Move) -> tuple[float, float, float]:
    return move.velocity.real, move.velocity.imag, move.turn_rate


def _move(numbers: list[float]) -> Move:
    x, y, turn_rate = numbers
    return Move(complex(x, y) if y else x, turn_rate)
