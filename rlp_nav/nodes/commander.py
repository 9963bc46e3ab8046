"""The commander: says when the evader has the vehicle, and sends what its guard decides."""

import math
from collections.abc import Callable
from enum import Enum, auto

from rlp_nav.core.live import Request
from rlp_nav.core.model import Command, State
from rlp_nav.nodes.inputs.commands import CommandInput
from rlp_nav.nodes.inputs.goals import GoalInput
from rlp_nav.nodes.inputs.odometry import VehicleFix, VehicleInput
from rlp_nav.nodes.inputs.take_off import TakeOff
from rlp_nav.nodes.outputs.altitude import Altitude
from rlp_nav.nodes.outputs.commands import CommandOutput
from rlp_nav.nodes.wiring import Wiring

_INACTIVE = 'inactive, so sending no commands: activate the node'
_LEAVING = 'deactivated, so leaving any range: it then stops'
_GROUNDED = 'not airborne, so sending no commands: take off to above takeoff_height'
_LOST = 'odometry is lost, so leaving any range by dead reckoning: check its source and its clock'
_AT_REST = (State.IDLE, State.ARRIVED)
_ESCAPING = (State.ESCAPING, State.UNSAFE)


class Duty(Enum):
    OFF = auto()
    ON = auto()
    LEAVING = auto()


class Commander:
    """Decides and sends. Calls `on_command` when a caller's command comes in."""

    def __init__(
        self,
        wiring: Wiring,
        vehicle: VehicleInput,
        goals: GoalInput,
        on_command: Callable[[], None],
    ) -> None:
        self.duty = Duty.OFF
        self.output = CommandOutput(wiring)
        self.input = (
            CommandInput(wiring, on_command) if wiring.scenario['filter_commands'] else None
        )
        self._wiring, self._vehicle, self._goals = wiring, vehicle, goals
        self._take_off = TakeOff(wiring.scenario['takeoff_height'])
        self._altitude = Altitude(self._take_off)
        self._last: Command | None = None
        self._is_grounded = False

    def start(self) -> None:
        self.duty = Duty.ON

    def stop(self, may_leave: bool) -> None:
        if self.duty is Duty.OFF:
            return
        if may_leave and self._last is not None and self._wiring.scenario['leave_before_stop']:
            self.duty = Duty.LEAVING
            return
        self.duty = Duty.OFF
        self._release()
        if not self._is_grounded:
            self.output.stop()

    def steer(self, now: float, lack: str) -> Command | None:
        """Send this tick's command. With a `lack` of something, the vehicle leaves any range."""
        wiring, evader, fix = self._wiring, self._wiring.evader, self._vehicle.fix
        with wiring.warnings.contained('the checks before a command'):
            has_work, take_off = self._has_work(now), self._take_off
            if fix is not None:
                take_off.note(fix.time, fix.height, None, has_work)
                is_up = take_off.has_ended if take_off.height else has_work
                self._is_grounded = bool(wiring.scenario['takeoff_height']) and not is_up
            self._name_warnings(now, lack)
        if self._is_grounded or self.duty is Duty.OFF:
            if self.duty is Duty.LEAVING:
                self.stop(may_leave=False)
            self._release()
            evader.listen(now)
            return None
        try:
            lack = _LEAVING if self.duty is Duty.LEAVING else lack
            command = evader.tick(now, fix, self._request(now), lack)
        except Exception as error:  # the escape plan needs none of this tick's inputs
            wiring.warnings.note_failure('a tick', error)
            command = evader.step_blind(now)
        if command is None or fix is None:
            self.output.stop()
            return None
        self._send(now, command, fix, is_callers=not (lack or self._is_lost(now)))
        if self.duty is Duty.LEAVING and evader.is_holding:
            self.stop(may_leave=False)
        return command

    def pass_early(self, now: float, lack: str) -> Command | None:
        """Send a caller's command between two ticks, if it is safe as it is."""
        fix, request = self._vehicle.fix, self._request(now)
        if self.duty is not Duty.ON or lack or fix is None or request is None:
            return None
        if command := self._wiring.evader.pass_early(now, fix, request):
            self._send(now, command, fix, is_callers=True)
        return command

    def _request(self, now: float) -> Request | None:
        fix = self._vehicle.fix
        return self.input.request(self.input.twist(now), fix, now) if self.input and fix else None

    def _send(self, now: float, command: Command, fix: VehicleFix, is_callers: bool) -> None:
        """Nothing of the caller's passes through beside an escape, which it could slow or turn."""
        is_callers = is_callers and command.state not in _ESCAPING
        asked = self.input.twist(now) if self.input and is_callers else None
        if (climb := asked.linear.z if asked else 0.0) or not self._wiring.scenario[
            'hold_altitude'
        ]:
            self._altitude.forget()
        else:
            climb = self._altitude.climb(self._goals.height)
        self.output.send(command, fix, now, 0.0 if self._is_lost(now) else climb, asked)
        vehicle, self._last = self._vehicle, command
        vehicle.moving_since = min(vehicle.moving_since, now) if command.speed else math.inf

    def _release(self) -> None:
        if self._wiring.evader.has_vehicle:
            self._wiring.evader.release()
        self._last, self._vehicle.moving_since = None, math.inf
        self._altitude.forget()

    def _has_work(self, now: float) -> bool:
        has_goal = self._goals.goal is not None
        if self._wiring.scenario['takeoff_height'] and self._last is not None:
            is_busy = self._last.state not in (*_AT_REST, State.PASSING) or bool(self._last.speed)
            if is_busy or self._wiring.evader.snapshot().is_in_a_range:
                return True
            has_goal = has_goal and self._vehicle.fix is not None and not self._vehicle.fix.height
        asked = self.input.twist(now).linear if self.input else None
        return has_goal or bool(asked and (asked.x or asked.y or asked.z))

    def _is_lost(self, now: float) -> bool:
        fix = self._vehicle.fix
        return fix is not None and self._wiring.evader.is_lost(now, fix)

    def _name_warnings(self, now: float, lack: str) -> None:
        scenario, warnings = self._wiring.scenario, self._wiring.warnings
        waiting = f'no odometry yet: check {scenario["odom_topic"]} or {scenario["pose_topic"]}'
        warnings.show('inactive', _INACTIVE if self.duty is Duty.OFF else None)
        warnings.show('leaving', _LEAVING if self.duty is Duty.LEAVING else None)
        warnings.show('no odometry', waiting if self._vehicle.fix is None else None)
        warnings.show('odometry lost', _LOST if self._is_lost(now) else None, is_error=True)
        warnings.show('grounded', _GROUNDED if self._is_grounded else None)
        warnings.show('lack', lack or None)
