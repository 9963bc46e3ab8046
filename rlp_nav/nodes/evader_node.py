"""evader_node: odometry and news of pursuers in, guarded velocity commands out."""

import math
import sys
import time
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from rclpy.clock import Clock, ClockType
from rclpy.lifecycle import LifecycleNode, LifecycleState, TransitionCallbackReturn

from rlp_nav.core.live import LiveEvader
from rlp_nav.core.model import Command
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.nodes import convert, process
from rlp_nav.nodes.command_output import CommandOutput
from rlp_nav.nodes.diagnostics import Diagnostics
from rlp_nav.nodes.display import Display
from rlp_nav.nodes.frames import Frames, Lookup, tf_lookup
from rlp_nav.nodes.goal_input import GoalInput
from rlp_nav.nodes.parameters import Parameters
from rlp_nav.nodes.pursuer_input import PursuerInput
from rlp_nav.nodes.troubles import Troubles
from rlp_nav.nodes.vehicle_input import VehicleInput
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import Values

_REPORT_INTERVAL = 0.1  # s of real time between diagnostics, plans and markers
_CHECK_INTERVAL = 1.0  # s of real time between looks at the ROS graph
_LATE = 2.5  # periods between two ticks
_DRAWING = 0.1  # of a period

_INACTIVE = 'inactive, so sending no commands: activate the node'
_NO_CLOCK = 'the clock stands still: publish /clock, or turn use_sim_time off'
_JUMPED = 'the clock jumped back: starting afresh'
_SLOW = 'the control rate was missed: free some CPU, or lower control_rate'
_LOST = 'odometry is lost, so leaving any range by dead reckoning: check its source and its clock'


class EvaderNode(LifecycleNode):
    """A managed node. It listens in every state, so that activating it loses no launch."""

    def __init__(
        self, files: Sequence[Path] = (), lookup: Lookup | None = None, **options: Any
    ) -> None:
        super().__init__('evader_node', allow_undeclared_parameters=True, **options)
        self._settings = Parameters(self, files, self._apply)
        scenario = self._settings.scenario
        self._evader = LiveEvader(
            scenario.vehicle, scenario.sites.values(), **asdict(scenario.tuning)
        )
        self._evader.plan_between_steps()
        self._troubles = Troubles(self)
        self._frames = Frames(scenario['frame'], lookup or tf_lookup(self))
        self._vehicle = VehicleInput(self, scenario, self._frames, self._troubles)
        self._pursuers = PursuerInput(self, self._evader, self._frames, self._troubles)
        self._goals = GoalInput(self, scenario, self._evader, self._frames, self._troubles)
        self._output = CommandOutput(self, scenario)
        self._diagnostics = Diagnostics(self, self._troubles)
        self._display = Display(self)

        self._is_active = False
        self._has_ticked = False  # since the last look at the graph
        self._now = self._reported_at = -math.inf
        self.create_timer(scenario.tuning.period, self._tick)
        self.create_timer(
            _CHECK_INTERVAL, self._check, clock=Clock(clock_type=ClockType.STEADY_TIME)
        )
        if scenario['autostart']:
            self.trigger_configure()
            self.trigger_activate()

    def on_configure(self, state: LifecycleState) -> TransitionCallbackReturn:
        if (goal := self._settings.scenario.goal) is not None and self._goals.goal is None:
            self._goals.set(goal)
        return TransitionCallbackReturn.SUCCESS

    def on_activate(self, state: LifecycleState) -> TransitionCallbackReturn:
        self._evader.take_over()
        self._is_active = True
        return TransitionCallbackReturn.SUCCESS

    def on_deactivate(self, state: LifecycleState) -> TransitionCallbackReturn:
        self._stop()
        return TransitionCallbackReturn.SUCCESS

    def on_cleanup(self, state: LifecycleState) -> TransitionCallbackReturn:
        self._goals.set(None)
        return TransitionCallbackReturn.SUCCESS

    def on_shutdown(self, state: LifecycleState) -> TransitionCallbackReturn:
        self._stop()
        return TransitionCallbackReturn.SUCCESS

    def destroy_node(self) -> None:
        self._stop()
        self._output.flush()
        super().destroy_node()

    def _stop(self) -> None:
        if self._is_active:
            self._is_active = False
            self._output.stop(convert.now(self))

    def _tick(self) -> None:
        now, evader = convert.now(self), self._evader
        self._has_ticked = True
        self._check_clock(now)
        command = self._decide(now)
        if command is not None and self._vehicle.fix is not None:
            self._output.send(now, command, self._vehicle.fix)
        elif self._is_active:
            self._output.stop(now)

        # The command is out, so what follows has the rest of the period.
        if self._pursuers.misses_launches:
            evader.report_missed_launches()
        self._goals.take_waiting()
        evader.plan()
        snapshot = evader.snapshot()
        self._diagnostics.note(command)
        self._diagnostics.review(snapshot, self._pursuers.last_track)
        if time.monotonic() - self._reported_at >= _REPORT_INTERVAL:
            self._reported_at = time.monotonic()
            self._report(snapshot)
            self._display.begin(snapshot, self._frames.frame, command)
        elif self._diagnostics.has_news:
            self._report(snapshot)
        self._display.work(_DRAWING * self._settings.scenario.tuning.period)

    def _decide(self, now: float) -> Command | None:
        fix, scenario = self._vehicle.fix, self._settings.scenario
        is_lost = fix is not None and now - fix.time > scenario['odom_timeout']
        waiting = f'no odometry yet: check {scenario["odom_topic"]} or {scenario["pose_topic"]}'
        self._troubles.hold('inactive', None if self._is_active else _INACTIVE)
        self._troubles.hold('no odometry', waiting if fix is None else None)
        self._troubles.hold('odometry lost', _LOST if is_lost else None, is_error=True)
        if fix is None or not self._is_active:
            self._evader.listen(now)
            return None
        if is_lost:
            return self._evader.step_blind(now)
        return self._evader.step(now, fix.x, fix.y, fix.yaw, now - fix.time)

    def _check_clock(self, now: float) -> None:
        last, self._now, fix = self._now, now, self._vehicle.fix
        if now < last:
            self._evader.restart_clock(now)
            self._troubles.flash('clock jump', _JUMPED, now)
        elif _LATE * self._settings.scenario.tuning.period < now - last < math.inf:
            self._troubles.flash('slow', _SLOW, now)
        if fix is not None and fix.time > now:
            self._vehicle.fix = None

    def _check(self) -> None:
        """Look for trouble that no tick would show. This runs on real time."""
        self._pursuers.check_publishers()
        self._output.check_subscribers(self._troubles)
        self._settings.describe_new()
        stalled = not self._has_ticked and self.get_parameter('use_sim_time').value
        self._troubles.hold('no clock', _NO_CLOCK if stalled else None)
        if not self._has_ticked:
            now = convert.now(self)
            self._check_clock(now)
            self._evader.listen(now)  # or reports would pile up
            snapshot = self._evader.snapshot()
            self._diagnostics.review(snapshot, self._pursuers.last_track)
            self._report(snapshot)
        self._has_ticked = False

    def _report(self, snapshot: Snapshot) -> None:
        last_fix = -math.inf if self._vehicle.fix is None else self._vehicle.fix.time
        self._diagnostics.publish(snapshot, last_fix, self._pursuers.last_track)

    def _apply(self, scenario: Scenario, changes: Values) -> None:
        before = self._settings.scenario
        self._vehicle.scenario = self._output.scenario = scenario
        if scenario.sites != before.sites:
            self._evader.set_sites(scenario.sites.values())
        if (scenario.vehicle, scenario.tuning) != (before.vehicle, before.tuning):
            self._evader.retune(scenario.vehicle, scenario.tuning)
        if scenario.goal != before.goal:
            self._goals.set(scenario.goal)
        self.get_logger().info(f'changed {", ".join(changes)}')


def main() -> int:
    return process.run(EvaderNode)


if __name__ == '__main__':
    sys.exit(main())
