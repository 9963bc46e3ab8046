"""evader_node: odometry and news of pursuers in, guarded velocity commands out."""

import math
import sys
import time
from collections.abc import Sequence
from typing import Any

from rclpy.clock import Clock, ClockType
from rclpy.lifecycle import LifecycleState, TransitionCallbackReturn

from rlp_nav.core.model import Command, State
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.messages.packed import RefusedError
from rlp_nav.nodes import process, topics
from rlp_nav.nodes.clock import NodeClock, Ticker
from rlp_nav.nodes.commander import Commander, Duty
from rlp_nav.nodes.drawing.display import Display
from rlp_nav.nodes.inputs.frames import Frames, Lookup
from rlp_nav.nodes.inputs.georeference import Georeference
from rlp_nav.nodes.inputs.lists import ListInput
from rlp_nav.nodes.inputs.maps import MapInput
from rlp_nav.nodes.inputs.odometry import VehicleInput
from rlp_nav.nodes.inputs.pursuers import PursuerInput
from rlp_nav.nodes.inputs.scans import ScanInput
from rlp_nav.nodes.inputs.transforms import Transforms
from rlp_nav.nodes.inputs.wind import WindInput
from rlp_nav.nodes.managed import ManagedNode
from rlp_nav.nodes.mission.actions import ActionServers
from rlp_nav.nodes.mission.goals import GoalInput
from rlp_nav.nodes.mission.memory import Memory
from rlp_nav.nodes.mission.owner import MissionOwner
from rlp_nav.nodes.outputs.diagnostics import Diagnostics
from rlp_nav.nodes.outputs.warnings import Warnings
from rlp_nav.nodes.parameter_service import SlicedParameterService
from rlp_nav.nodes.parameters import Parameters, Source
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.evaders import apply_change, check_change, evader_of
from rlp_nav.settings.geodesy import Anchor
from rlp_nav.settings.notes import GOAL_UNUSED, flight_time_caution, notes_on
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import Values

_REPORT_INTERVAL = 0.1  # s of real time between diagnostics, plans and markers
_CHECK_INTERVAL = 1.0  # s of real time between looks at the ROS graph
_LATE = 2.5  # periods between two ticks
_DRAWING = 0.1  # of a period
_NAMED = 10  # changed parameters in one line of the log, and lines of notes

_NO_CLOCK = 'the clock stands still: publish /clock, or turn use_sim_time off'
_JUMPED = 'the clock jumped back: going on as if no time had passed'
_STEPPED = 'the wall clock was set: check that the other hosts agree with it'
_SLOW = 'the control rate was missed: free some CPU, or lower control_rate'
_STRETCHED = 'each command lasts {:.3f} s: {}free some CPU, or lower control_rate'
_NO_FIX = 'no satellite fix yet to place {}, so not moving: {}, or set geo_origin'


class EvaderNode(ManagedNode):
    """A managed node. It listens in every state, so that activating it loses no launch."""

    def __init__(
        self, files: Sequence[Source] = (), lookup: Lookup | None = None, **options: Any
    ) -> None:
        super().__init__('evader_node', allow_undeclared_parameters=True, **options)
        self._settings = Parameters(self, files, self._accept)
        SlicedParameterService(self, self._settings)
        self._applied = scenario = self._settings.scenario
        self._changed: list[str] = []
        self._evader = evader = evader_of(scenario)
        evader.cancel_goal()  # until the node is configured
        evader.plan_between_steps()
        self._time = NodeClock(self)
        self._warnings = Warnings(self, self._time)
        for warning in self._settings.warnings:
            self._warnings.show(warning, warning)
        self._transforms = Transforms(
            self, scenario['use_tf'] and not lookup, scenario['tf_timeout']
        )
        self._frames = Frames(scenario['frame'], lookup or self._transforms.lookup)
        wiring = Wiring(self, self._settings, evader, self._time, self._frames, self._warnings)
        self._georeference = Georeference(wiring, self._anchor)
        self._vehicle = VehicleInput(wiring, self._georeference)
        self._pursuers = PursuerInput(wiring)
        self._scans = ScanInput(wiring)
        self._wind = WindInput(wiring)
        self._owner = owner = MissionOwner(wiring)
        self._goals, self._lists = GoalInput(wiring, owner), ListInput(wiring, owner.follow)
        self._actions = ActionServers(wiring, owner, lambda: self._commander.duty is Duty.ON)
        self._memory = Memory(wiring, owner, self._lists)
        self._map = MapInput(wiring)
        self._commander = Commander(wiring, self._vehicle, owner, self._on_command)
        self._diagnostics = Diagnostics(self, self._warnings, scenario)
        self._display = Display(wiring, self._map)

        self._has_ticked = False  # since the last look at the graph
        self._now = self._reported_at = -math.inf
        self._clock_changes = 0, 0
        self._has_cautioned, self._notes = False, list[str]()
        self._caution(scenario)
        self._ticker = Ticker(self, self._time, scenario.tuning.period, self._tick)
        self.create_timer(
            _CHECK_INTERVAL, self._check, clock=Clock(clock_type=ClockType.STEADY_TIME)
        )
        if scenario['autostart']:
            self.trigger_configure()
            self.trigger_activate()

    def on_configure(self, state: LifecycleState) -> TransitionCallbackReturn:
        if self._owner.trip is None and not self._memory.has_recalled:
            self._owner.follow(self._settings.scenario)
        return TransitionCallbackReturn.SUCCESS

    def on_activate(self, state: LifecycleState) -> TransitionCallbackReturn:
        self._commander.start()
        return TransitionCallbackReturn.SUCCESS

    def on_deactivate(self, state: LifecycleState) -> TransitionCallbackReturn:
        self._actions.abort('the node was deactivated')
        self._commander.stop(may_leave=True)
        return TransitionCallbackReturn.SUCCESS

    def on_cleanup(self, state: LifecycleState) -> TransitionCallbackReturn:
        self._owner.fly(None, 'the node was cleaned up')
        self._memory.has_recalled = False
        return TransitionCallbackReturn.SUCCESS

    def on_shutdown(self, state: LifecycleState) -> TransitionCallbackReturn:
        return self.on_deactivate(state)

    def wind_down(self) -> bool:
        """Begin to stop, and return whether the vehicle has yet to leave a range."""
        self._actions.abort('the node is shutting down')
        self._commander.stop(may_leave=not self._warnings.has('no clock'))
        return self._commander.duty is Duty.LEAVING or self._actions.is_answering

    def destroy_node(self) -> None:
        self._commander.stop(may_leave=False)
        self._commander.output.flush()
        self._actions.destroy()
        super().destroy_node()

    def survive(self, error: Exception) -> None:
        """Go on after a callback has raised. It may have been the one that takes launches."""
        self._warnings.note_failure('a callback', error)
        self._evader.report_missed_launches()

    def refuse(self, topic: str, error: RefusedError) -> None:
        self._warnings.flash(('refused', topic), f'a message on {topic} was refused: {error}')
        if topic in (topics.LAUNCHES, topics.TRACKS):
            self._evader.report_missed_launches()

    def _tick(self) -> None:
        last, now = self._now, self._time.now()
        self._now = now
        self._apply_changes()
        with self._warnings.contained('placing reports'):
            self._pursuers.take_waiting(now)
            self._scans.take_waiting(now)
            self._wind.take_waiting(self._vehicle.fix)
        with self._warnings.contained('recalling the mission'):
            self._memory.recall(now, self._commander.watchdog.has_memory)
        command = self._commander.steer(now, self._hold_reason)
        self._follow_up(now, command, now - last if last > -math.inf else 0.0)

    def _on_command(self) -> None:
        self._apply_changes()
        if command := self._commander.pass_early(now := self._time.now(), self._hold_reason):
            self._now = now
            self._ticker.restart()
            self._follow_up(now, command, 0.0)

    @property
    def _hold_reason(self) -> str:
        scenario = self._settings.scenario
        if scenario.unplaced:
            return _NO_FIX.format(scenario.unplaced[0], self._georeference.fault)
        return self._map.hold_reason or self._memory.hold_reason

    def _follow_up(self, now: float, command: Command | None, gap: float) -> None:
        """The command is out, so this has the rest of the period. No part can stop another."""
        evader, contained, self._has_ticked = self._evader, self._warnings.contained, True
        self._scans.make_room()
        if self._pursuers.misses_launches:
            evader.report_missed_launches()
        with contained('taking a goal or a map'):
            self._goals.take_waiting(now)
            self._map.take_waiting()
            self._lists.take_waiting()
            self._memory.keep()
        evader.plan_a_slice()
        is_due = time.monotonic() - self._reported_at >= _REPORT_INTERVAL
        if is_due:
            self._reported_at = time.monotonic()
        with contained('the diagnostics'):
            snapshot = evader.snapshot()
            self._review_clock(snapshot.period, gap)
            if command is None:
                self._diagnostics.note_no_command(self._state_without_command(snapshot))
            else:
                self._diagnostics.note(command, snapshot, self._commander.input is not None)
            self._diagnostics.review(snapshot, self._pursuers.last_track)
            if is_due or self._diagnostics.has_news:
                self._report(snapshot)
        with contained('an action'):
            self._actions.review(evader.snapshot, self._vehicle.fix, is_due)
        with contained('drawing'):
            if is_due:
                self._display.begin(evader.snapshot(), command)
            self._display.work(_DRAWING * self._settings.scenario.tuning.period)
        if is_due:
            self._scans.connect()
            if self._commander.input is not None:
                self._commander.input.connect()

    def _state_without_command(self, snapshot: Snapshot) -> State:
        fix = self._vehicle.fix
        if self._commander.is_with_watchdog:
            return State.ESCAPING
        is_exposed = (
            fix and self._commander.is_ignored and snapshot.is_in_range(complex(fix.x, fix.y))
        )
        return State.UNSAFE if is_exposed else State.IDLE

    def _review_clock(self, period: float, gap: float) -> None:
        """Name a clock that has moved, a tick that came `gap` after the last, and a slow pace."""
        clock, warnings = self._time, self._warnings
        warnings.show('no clock', None)
        if (clock.jumps, clock.steps) != (seen := self._clock_changes):
            self._clock_changes = clock.jumps, clock.steps
            self._transforms.forget()
            warnings.flash('clock', _JUMPED if clock.jumps != seen[0] else _STEPPED)
        if gap > _LATE * period:
            warnings.flash('slow', _SLOW)
        if period > self._settings.scenario.tuning.period:
            advice = 'publish /clock faster, ' if clock.is_simulated else ''
            warnings.flash('pace', _STRETCHED.format(period, advice))

    def _check(self) -> None:
        """Look for what is wrong that no tick would show. This runs on real time."""
        self._pursuers.check_publishers()
        self._commander.check()
        self._vehicle.check()
        self._map.check()
        self._lists.check()
        self._settings.describe_new()
        self._ticker.follow_clock()
        stalled = not self._has_ticked and self._time.is_simulated
        self._warnings.show('no clock', _NO_CLOCK if stalled else None)
        if not self._has_ticked:
            self._apply_changes()
            self._evader.listen(self._time.now())  # or reports would pile up
            snapshot = self._evader.snapshot()
            self._diagnostics.review(snapshot, self._pursuers.last_track)
            self._report(snapshot)
        self._has_ticked = False

    def _report(self, snapshot: Snapshot) -> None:
        last_fix = -math.inf if self._vehicle.fix is None else self._vehicle.fix.time
        self._diagnostics.publish(snapshot, last_fix, self._pursuers.last_track)

    def _caution(self, scenario: Scenario) -> None:
        if not self._has_cautioned and flight_time_caution(scenario):
            self._has_cautioned = True
            self.get_logger().warning(flight_time_caution(scenario))
        notes = [
            note for note in notes_on(scenario) if note != GOAL_UNUSED or self._now == -math.inf
        ]
        if notes != self._notes:
            self._notes = notes
            for note in notes[:_NAMED]:
                self.get_logger().warning(note)
            if notes[_NAMED:]:
                self.get_logger().warning(f'`rlp_nav plan` lists {len(notes) - _NAMED} more notes')

    def _anchor(self, anchor: Anchor) -> None:
        self._settings.scenario = scenario = self._settings.scenario.anchored(anchor)
        self._owner.place_anew(scenario)

    def _accept(self, scenario: Scenario, changes: Values) -> None:
        check_change(self._settings.scenario, scenario)
        self._goals.take_parameters(scenario, changes)
        self._changed += changes

    def _apply_changes(self) -> None:
        """Give the evader, in one go, all that has been set since it last looked."""
        before, scenario = self._applied, self._settings.scenario
        if scenario is before:
            return
        with self._warnings.contained('a change of parameters'):
            apply_change(self._evader, before, scenario)
            self._applied = scenario
            self._caution(scenario)
        if self._changed:
            more = f' and {len(self._changed) - _NAMED} more' * bool(self._changed[_NAMED:])
            self.get_logger().info(f'changed {", ".join(self._changed[:_NAMED])}{more}')
            self._changed.clear()


def main() -> int:
    return process.run(EvaderNode)


if __name__ == '__main__':
    sys.exit(main())
