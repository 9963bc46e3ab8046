"""What a long-running process needs of an Evader. The node and the simulator share its tick."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf
from time import monotonic
from typing import Any

from rlp_nav.core.evader import Evader, checked_request
from rlp_nav.core.guard import backup, clearance
from rlp_nav.core.guard.backup import Handover
from rlp_nav.core.guard.guard import Request as Request
from rlp_nav.core.guard.modes import Mode
from rlp_nav.core.knowledge.fix import Fix
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.knowledge.zone import Zone
from rlp_nav.core.maps import Map as Map
from rlp_nav.core.model import Command, Outline, State, Tuning, Vehicle
from rlp_nav.core.planning.mission import Mission
from rlp_nav.core.planning.rehearsal import rehearse
from rlp_nav.core.routing.planner import idle_time
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.core.steering.escapes import offer

_BOUNDS = ('speed', 'range', 'capture_radius', 'flight_time', 'position_error', 'seen_speed')
_LEAVING = 'it may not cut, so it is leaving the ranges'


@dataclass(frozen=True)
class PoseFix:
    """The vehicle's pose in the planning frame, and when it was true."""

    time: float
    x: float
    y: float
    yaw: float


class LiveEvader(Evader):
    """An Evader that may be switched off, retuned, fed doubtful reports, and looked at.

    Attributes:
        may_cut: while this is false, it leaves any range and then flies as level 1.
    """

    may_cut = True

    @property
    def odom_timeout(self) -> float:
        """The age at which a fix counts as lost [s]. Every hold allows for fixes of that age."""
        return self._guard.oldest_fix or inf

    @odom_timeout.setter
    def odom_timeout(self, timeout: float) -> None:
        self._guard.oldest_fix = timeout if timeout < inf else 0.0
        self._renew_dynamics()

    @property
    def time(self) -> float:
        """That of the last tick."""
        return self._knowledge.now

    @property
    def has_vehicle(self) -> bool:
        """Whether it has taken the vehicle over, and so gives a command at every tick."""
        return self._guard.mode is not Mode.RELEASED

    @property
    def vehicle(self) -> Vehicle:
        """The bounds that its commands are made for. New ones wait until they are safe."""
        return self._guard.dynamics.vehicle

    @property
    def is_holding(self) -> bool:
        """Whether its escape plan has been flown to the end."""
        return (plan := self._guard.plan) is None or plan.is_over(self.time)

    @property
    def due(self) -> float:
        """The time by which it arrives whatever launches; infinite if that is not known."""
        return self._sequencer.due

    @property
    def is_paused(self) -> bool:
        return self._is_paused

    @property
    def has_arrived(self) -> bool:
        return self._pilot.arrival.has_arrived

    @property
    def is_under_way(self) -> bool:
        """Whether it has a goal or a mission whose end it has yet to reach."""
        return (mission := self._sequencer.mission) is not None and not mission.is_over

    def refusal(self) -> str:
        """Return why that end can never be reached, or nothing."""
        return self._sequencer.refusal()

    def revealed_sites(self) -> list[tuple[float, ...]]:
        """Return what reports have added for good, each as its x, y and bounds."""
        return [
            (zone.centre.real, zone.centre.imag, *(getattr(zone, name) for name in _BOUNDS))
            for zone in self._knowledge.obstacles
            if zone.site is None and self._knowledge.facts.zones[zone] == inf
        ]

    def add_revealed_sites(self, sites: Iterable[Sequence[float]]) -> None:
        """Take those of an evader that has died."""
        table = self._knowledge.pursuers
        zones = (
            Zone(complex(x, y), **dict[str, Any](zip(_BOUNDS, rest, strict=True)))
            for x, y, *rest in sites
        )
        table.site_map = table.site_map.changed(dict.fromkeys(zones, inf))

    def worst_duration(self, x: float, y: float, yaw: float) -> float:
        """Return that of `plan`, without rehearsing the whole trip."""
        return rehearse(self._sequencer, complex(x, y), yaw, is_flown=False).worst_duration

    def yaw_at(self, now: float, fix: PoseFix) -> float:
        """Return the yaw of a fix, with the yaw rates that have been passed through since."""
        return fix.yaw + self._guard.estimator.reckoning.spun_between(fix.time, now)

    def tick(
        self, now: float, fix: PoseFix | None, request: Request | None = None, hold_reason: str = ''
    ) -> Command | None:
        """Return the command from `now`: toward the goal, or the nearest safe one to a `request`.

        While there is a `hold_reason`, the vehicle is not taken over. If it already has
        been, it leaves any range and holds. None means that it has not.
        """
        if self.may_cut:
            self._knowledge.highest_level = 3
        elif self._knowledge.highest_level == 1 or self._keeps_out():
            self._knowledge.highest_level = 1
        else:
            hold_reason = hold_reason or _LEAVING
        if not self.has_vehicle and (hold_reason or self.is_lost(now, fix)):
            self.listen(now)
            return None
        if fix is None or self.is_lost(now, fix):
            return self.step_blind(now)
        age = max(0.0, now - fix.time)
        if hold_reason:
            position = complex(fix.x, fix.y)
            threats = self._guard.look(self._checked_time(now), position, fix.yaw, age)
            return self._decide(threats, None, hold_reason)
        if request is None:
            return self.step(now, fix.x, fix.y, fix.yaw, age)
        return self.filter(now, fix.x, fix.y, fix.yaw, *request, age)

    def pass_early(self, now: float, fix: PoseFix | None, request: Request) -> Command | None:
        """Between two ticks, return a caller's command if it may start now, and begin a period."""
        if fix is None or not self.has_vehicle or self.is_lost(now, fix) or self._is_paused:
            return None
        if not self.may_cut and self._knowledge.highest_level > 1:
            return None
        guard, request, now = self._guard, checked_request(*request), self._checked_time(now)
        position, age = complex(fix.x, fix.y), max(0.0, now - fix.time)
        threats = guard.look(now, position, fix.yaw, age, request[2], is_early=True)
        if not offer(guard, guard.dynamics.as_move(*request, threats.pose)):
            return None
        return guard.command(State.PASSING, '', request)

    def is_lost(self, now: float, fix: PoseFix | None) -> bool:
        return fix is None or now - fix.time > self.odom_timeout

    def listen(self, time: float) -> None:
        """Take in the waiting reports, and command nothing."""
        self._guard.listen(self._checked_time(time))
        self._sequencer.stand_by('the evader did not have the vehicle')

    def release(self) -> None:
        """Leave the vehicle to something else. The next tick takes it over anew."""
        self._guard.release()
        self._sequencer.stand_by('the evader did not have the vehicle')

    def allow_for_watchdog(self, timeout: float) -> None:
        """Before the first tick: check every plan for one command that lasts this much too long."""
        self._guard.stall = timeout
        self._renew_dynamics()

    def handover(self) -> Handover:
        """Return what a watchdog needs to go on from the command that has just been made."""
        return backup.handover(self._guard)

    def take_back(self, given: Handover, time: float) -> None:
        """Before a tick: go on from the hold that a watchdog flew at `time`."""
        backup.take_back(self._guard, given, time)

    def snapshot(self) -> Snapshot:
        return Snapshot.of(self._sequencer)

    def plan_between_steps(self) -> None:
        """Leave route planning to `plan_a_slice`, so that it delays no command."""
        self._sequencer.plans_in_step = False

    def plan_a_slice(self) -> bool:
        """Plan for up to half a period, and return whether more is left."""
        # By the clock, since counted effort takes longer on a slow or busy computer.
        until = monotonic() + idle_time(self._guard.dynamics.period)
        try:
            while self._sequencer.plan(is_idle=False):
                if monotonic() >= until:
                    return True
            return False
        except Exception:
            self._note_failure()
            return False

    def command_in_body_frame(self) -> None:
        """Allow for commands that a wrong `yaw` would turn."""
        self._guard.is_body_frame = True

    def retune(self, vehicle: Vehicle, tuning: Tuning) -> None:
        """Change the settings in flight. The period and the heartbeat timeout must stay."""
        if tuning != self._knowledge.tuning:
            self._knowledge.retune(tuning)
        if vehicle != self._guard.vehicle:
            self._guard.vehicle = vehicle

    def skip_unreachable(self, skips: bool) -> None:
        """Change that choice for the mission that is under way."""
        self._sequencer.skip_unreachable(skips)

    def set_mission(self, waypoints: Outline, first: int = 0, waits: Sequence[float] = ()) -> None:
        """Begin a mission afresh at the index `first`. It stays at each waypoint for its wait."""
        mission = Mission([complex(*waypoint) for waypoint in waypoints], False, waits=waits)
        mission.first_unpassed = first
        self._sequencer.set_mission(mission)

    def report_height(self, is_reached: bool) -> None:
        """Say whether the vehicle is at the next waypoint's height, without which no wait ends."""
        self._sequencer.is_at_height = is_reached

    def move_waypoints(self, waypoints: Outline) -> None:
        """Correct where the waypoints are, and go on to the same one."""
        if (old := self._sequencer.mission) is not None and not old.is_goal:
            mission = Mission(
                [complex(*waypoint) for waypoint in waypoints], old.skips, waits=old.waits
            )
            mission.first_unpassed, mission.legs = old.first_unpassed, old.legs
            mission.is_over = old.is_over
            self._sequencer.promise.excuse('the waypoints have moved')
            self._sequencer.set_mission(mission, self._sequencer.promise)

    def take_map(self, ready: Map) -> None:
        """Do as `set_map` does, with a map that has been made ready elsewhere."""
        self._set_map(ready)

    def set_polygons(self, fence: Outline | None, obstacles: Iterable[Outline]) -> None:
        self._set_polygons(fence, obstacles)

    def set_steady_wind(self, wind: complex | None) -> None:
        """Give a wind that never grows old, and takes the place of reports."""
        self._knowledge.wind.set_steady(wind)

    def report_missed_launches(self) -> None:
        """Report that launches are going unheard, which means level 1."""
        self._knowledge.misses_launches = True

    def report_unplaced_launch(self, pursuer_id: str, time: float) -> None:
        """Report a launch that could be from any site."""
        self._knowledge.launches.append((pursuer_id, Fix(time, 0j, inf)))

    def report_unplaced_track(self, pursuer_id: str, time: float) -> None:
        """Report that a pursuer was in the air, somewhere."""
        self._knowledge.tracks.append((pursuer_id, Fix(time, 0j, inf)))

    def _renew_dynamics(self) -> None:
        if not self.has_vehicle:
            self._guard.release()
            self._pilot.keep_current()

    def _keeps_out(self) -> bool:
        """Whether its plan needs no news of launches, so that level 1 would keep the margin."""
        plan, threats = self._guard.plan, self._guard.threats
        if plan is None or threats is None or plan.is_over(threats.time):
            return True
        whole = Threats(threats.time, threats.pose, replace(threats.facts, level=1))
        return clearance.from_pursuers(plan, whole) >= self._knowledge.tuning.margin
