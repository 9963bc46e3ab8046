"""What a long-running process needs of an Evader, beyond its public interface."""

from collections.abc import Iterable
from math import inf

import numpy as np
from numpy.typing import NDArray

from rlp_nav.core import filtering
from rlp_nav.core.evader import Evader
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.grid import Grid
from rlp_nav.core.model import Command, Outline, State, Tuning, Vehicle
from rlp_nav.core.snapshot import Snapshot


class LiveEvader(Evader):
    """An Evader that may be switched off, retuned, fed doubtful reports, and looked at."""

    @property
    def time(self) -> float:
        """That of the last step."""
        return self._knowledge.now

    def snapshot(self) -> Snapshot:
        return Snapshot.of(self._pilot)

    def plan_between_steps(self) -> None:
        """Leave route planning to `plan`, so that it delays no command."""
        self._pilot.plans_in_step = False

    def plan(self) -> bool:
        """Do a slice of route planning, and return whether more is left."""
        return self._pilot.plan()

    def retune(self, vehicle: Vehicle, tuning: Tuning) -> None:
        """Change the settings in flight. The heartbeat timeout must stay."""
        self._controls.retune(vehicle, tuning)
        self._pilot.renew()

    def set_polygons(self, fence: Outline | None, obstacles: Iterable[Outline]) -> None:
        self._set_polygons(fence, obstacles)
        self._pilot.renew()

    def set_grid(
        self, free: 'NDArray[np.bool_]', corner: complex, yaw: float, resolution: float
    ) -> None:
        """Keep escapes to the free cells of a grid. Routes take no notice of it."""
        self._knowledge.set_walls(self._knowledge.polygons, Grid(free, corner, yaw, resolution))

    def pass_early(
        self,
        time: float,
        x: float,
        y: float,
        yaw: float,
        heading: float,
        speed: float,
        turn_rate: float,
        age: float,
    ) -> Command | None:
        """Between two periods, return a command if it may start now, and so begin a new period."""
        given = Command(heading, speed, turn_rate, State.PASSING, 0.0)
        threats = self._controls.look(self._checked_time(time), complex(x, y), yaw, age)
        return filtering.early(given, self._controls, threats)

    def leave(self, time: float, x: float, y: float, yaw: float, age: float) -> Command:
        """Step as if there were no goal: leave any range, and then hold."""
        threats = self._controls.look(self._checked_time(time), complex(x, y), yaw, age)
        self._pilot.stand_by()
        return self._controls.retreat(threats, State.IDLE)

    def take_over(self) -> None:
        """Start commanding a vehicle that something else has been moving."""
        self._pilot.forget_motion()

    def report_missed_launches(self) -> None:
        """Report that launches are going unheard, which means level 1."""
        self._knowledge.fall_back()

    def report_unplaced_launch(self, pursuer_id: str, time: float) -> None:
        """Report a launch that could be from any site."""
        self._knowledge.launches.append((pursuer_id, Fix(time, 0j, inf)))

    def report_unplaced_track(self, pursuer_id: str, time: float) -> None:
        """Report that a pursuer was in the air, somewhere."""
        self._knowledge.tracks.append((pursuer_id, Fix(time, 0j, inf)))

    def listen(self, time: float) -> None:
        """Take in the waiting reports, and command nothing."""
        self._knowledge.update(self._checked_time(time))

    def restart_clock(self, time: float) -> None:
        """Carry on from a `time` that is earlier than the last."""
        self._knowledge.restart_clock(time)
        self._pilot.forget_motion()
