"""What a long-running process needs of an Evader, beyond its public interface."""

from math import inf

from rlp_nav.core.evader import Evader
from rlp_nav.core.knowledge import Knowledge
from rlp_nav.core.pilot import Pilot
from rlp_nav.core.zone import Fix


class LiveEvader(Evader):
    """An Evader that may be switched off, fed doubtful reports, and looked into."""

    @property
    def knowledge(self) -> Knowledge:
        return self._knowledge

    @property
    def pilot(self) -> Pilot:
        return self._pilot

    def report_unplaced_launch(self, pursuer_id: str, time: float) -> None:
        """Report a launch that could be from any site."""
        self._knowledge.launches.append((pursuer_id, Fix(time, 0.0, 0.0, inf)))

    def report_unplaced_track(self, pursuer_id: str, time: float) -> None:
        """Report that a pursuer was in the air, somewhere."""
        self._knowledge.tracks.append((pursuer_id, Fix(time, 0.0, 0.0, inf)))

    def listen(self, time: float) -> None:
        """Take in the waiting reports, and command nothing."""
        self._knowledge.update(self._checked_time(time))

    def restart_clock(self, time: float) -> None:
        """Carry on from a `time` that is earlier than the last."""
        self._knowledge.restart_clock(time)
        self._pilot.forget_motion()
