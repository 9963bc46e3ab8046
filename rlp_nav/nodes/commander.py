"""The commander: says when the evader has the vehicle, and sends what its guard decides."""

import math
from collections.abc import Callable
from enum import Enum, auto

from geometry_msgs.msg import Twist
from std_msgs.msg import Float64

from rlp_nav.core.live import Request
from rlp_nav.core.model import Command, State
from rlp_nav.core.motion import Point
from rlp_nav.nodes import topics
from rlp_nav.nodes.inputs.autopilot import Autopilot
from rlp_nav.nodes.inputs.commands import CommandInput
from rlp_nav.nodes.inputs.fix import VehicleFix
from rlp_nav.nodes.inputs.odometry import VehicleInput
from rlp_nav.nodes.inputs.take_off import TakeOff
from rlp_nav.nodes.mission.owner import MissionOwner
from rlp_nav.nodes.outputs.altitude import Altitude
from rlp_nav.nodes.outputs.commands import Attitude, CommandOutput
from rlp_nav.nodes.watchdog_topics import WatchdogTopics
from rlp_nav.nodes.wiring import Wiring

_INACTIVE = 'inactive, so sending no commands: activate the node'
_LEAVING = 'deactivated, so leaving any range: it then stops'
_GROUNDED = 'not airborne, so not moving: take off, and level out'
_IGNORED = (
    'the autopilot is not obeying, since {}, so nothing is guarded: select OFFBOARD or GUIDED'
)
_LOST = 'odometry is lost, so leaving any range by dead reckoning: check its source and its clock'
_CUT_OFF = 'MAVROS has no link to the autopilot, so no command reaches it: check the link'
_AWAITED = "waiting for the autopilot's mode, so not moving: this is brief"
_SIDEWAYS = 'the vehicle cannot move sideways'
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
        owner: MissionOwner,
        on_command: Callable[[], None],
    ) -> None:
        self.duty, scenario = Duty.OFF, wiring.scenario
        self.output = CommandOutput(wiring.node, scenario)
        self.input = CommandInput(wiring, on_command) if scenario['filter_commands'] else None
        self._wiring, self._vehicle, self._owner = wiring, vehicle, owner
        self._autopilot, self.watchdog = Autopilot(wiring), WatchdogTopics(wiring, vehicle)
        self._link = self.watchdog.link
        self._take_off = TakeOff(scenario['takeoff_height'])
        self._altitude = Altitude(self._take_off)
        self._headings = wiring.node.create_publisher(Float64, 'cmd_heading', topics.RELIABLE)
        self._last: Command | None = None
        self._is_grounded = False
        self._stood_at: Point | None = None

    @property
    def is_ignored(self) -> bool:
        return bool(self._autopilot.refusal)

    @property
    def is_with_watchdog(self) -> bool:
        return self._link.is_flying

    def start(self) -> None:
        self.duty = Duty.ON

    def stop(self, may_leave: bool) -> None:
        if self.duty is Duty.OFF:
            return
        is_under_way = self._last is not None or self._link.is_flying
        if may_leave and is_under_way and self._wiring.scenario['leave_before_stop']:
            self.duty = Duty.LEAVING
            return
        self.duty = Duty.OFF
        self._let_go(self._wiring.clock.now())

    def check(self) -> None:
        """Look for what is wrong in the ROS graph."""
        self.output.check(self._wiring.warnings)
        self._autopilot.check(self._vehicle.fix.time if self._vehicle.fix else None)

    def steer(self, now: float, hold_reason: str) -> Command | None:
        """Send this tick's command. With a `hold_reason`, the vehicle leaves any range."""
        wiring, evader, fix = self._wiring, self._wiring.evader, self._vehicle.fix
        with wiring.warnings.contained('the checks before a command'):
            self._follow_take_off(now)
            evader.report_height(self._altitude.is_at(self._owner.height))
            hold_reason = hold_reason or _AWAITED * self._awaits_mode()
            self._name_warnings(now, hold_reason)
        is_watchdogs = self.watchdog.must_wait(now)
        is_refused = self._is_grounded or self.is_ignored
        # That the vehicle is on the ground may be a guess, which must not end an escape.
        if (self.is_ignored or (is_refused and not is_watchdogs)) and self.duty is not Duty.OFF:
            self.duty = Duty.OFF if self.duty is Duty.LEAVING else self.duty
            self._let_go(now)
        if is_refused or is_watchdogs or self.duty is Duty.OFF:
            self._release()
            self._link.stand_by(now)
            return None
        vehicle = evader.vehicle  # for which a caller's command is read
        try:
            hold_reason = _LEAVING if self.duty is Duty.LEAVING else hold_reason
            hold_reason = _CUT_OFF if self._autopilot.is_cut_off else hold_reason
            command = self._link.tick(now, fix, self._request(now), hold_reason)
        except Exception as error:  # the escape plan needs none of this tick's inputs
            wiring.warnings.note_failure('a tick', error)
            command = evader.step_blind(now)
        is_callers = not (hold_reason or self._is_lost(now)) and evader.vehicle is vehicle
        if command is None or fix is None:
            if not self._link.is_flying:
                self._send_stop(now)
        elif not self._send(now, command, fix, is_callers):
            return None
        if self.duty is Duty.LEAVING and evader.is_holding:
            self.stop(may_leave=False)
        return command

    def pass_early(self, now: float, hold_reason: str) -> Command | None:
        """Send a caller's command between two ticks, if it is safe as it is."""
        fix, request = self._vehicle.fix, self._request(now)
        is_heeded = not (self.is_ignored or self._autopilot.is_cut_off)
        if (
            self.duty is not Duty.ON
            or hold_reason
            or fix is None
            or request is None
            or not is_heeded
        ):
            return None
        command = self._wiring.evader.pass_early(now, fix, request)
        return command if command and self._send(now, command, fix, is_callers=True) else None

    def _awaits_mode(self) -> bool:
        """To set off for one tick on the ground would start the promised time. Escapes go first."""
        evader, fix = self._wiring.evader, self._vehicle.fix
        if fix is None or self.input or evader.has_vehicle:
            return False
        is_awaited = self._autopilot.is_awaited(fix.time)
        return is_awaited and not evader.snapshot().is_in_range(complex(fix.x, fix.y))

    def _request(self, now: float) -> Request | None:
        fix = self._vehicle.fix
        return self.input.request(self.input.twist(now), fix, now) if self.input and fix else None

    def _send(self, now: float, command: Command, fix: VehicleFix, is_callers: bool) -> bool:
        """Nothing of the caller's passes through beside an escape, which it could slow or turn."""
        vehicle = self._wiring.evader.vehicle
        is_callers = is_callers and command.state not in _ESCAPING
        asked = self.input.twist(now) if self.input and is_callers else None
        at = self._attitude(now, fix, spin := command.turn_rate if asked else 0.0, asked)
        if not self.watchdog.hand_over(now, at, spin):
            return False
        is_whole = self.output.send(command, vehicle, at, asked)
        if self.input and command.state in (State.PASSING, State.OVERRIDING):
            if not self.input.is_fresh(now):
                command.state, command.reason = State.IDLE, ''
            elif not is_whole and command.state is State.PASSING:
                command.state, command.reason = State.OVERRIDING, _SIDEWAYS
        if command.speed or (command.turn_rate and vehicle.max_turn_rate < math.inf):
            self._headings.publish(Float64(data=float(command.heading)))
        moving_since, self._last = min(self._vehicle.moving_since, now), command
        self._vehicle.moving_since = moving_since if command.speed else math.inf
        return True

    def _attitude(self, now: float, fix: VehicleFix, spin: float, asked: Twist | None) -> Attitude:
        scenario, altitude, climb = self._wiring.scenario, self._altitude, 0.0
        wanted = self._owner.height
        height = altitude.height(wanted) if scenario['position_target_topic'] else fix.height
        if asked and asked.linear.z:
            altitude.forget()
            climb = asked.linear.z
        elif scenario['hold_altitude'] and not scenario['position_target_topic']:
            climb = altitude.climb(wanted)
        age, yaw = max(0.0, now - fix.time), self._wiring.body_yaw(fix, now, spin)
        return Attitude(fix, age, yaw, 0.0 if self._is_lost(now) else climb, height)

    def _send_stop(self, now: float) -> None:
        """PX4 wants a stream of these before it will obey. ArduCopter's take-off ends at one."""
        scenario, fix = self._wiring.scenario, self._vehicle.fix
        if not (self._is_grounded and scenario['takeoff_height']):
            height = self._altitude.height(None)
            at = Attitude(fix, now - fix.time, fix.yaw, 0.0, height) if fix else None
            self.output.stop(scenario.vehicle, at)

    def _let_go(self, now: float) -> None:
        self.watchdog.stand_down()
        self._release()
        self._send_stop(now)

    def _release(self) -> None:
        if self._wiring.evader.has_vehicle:
            self._wiring.evader.release()
        self._last, self._vehicle.moving_since = None, math.inf
        self._altitude.forget()

    def _follow_take_off(self, now: float) -> None:
        scenario, take_off, fix = self._wiring.scenario, self._take_off, self._vehicle.fix
        if fix is None:
            return
        is_flying, has_work = self._autopilot.is_flying, self._has_work(now)
        if self._link.is_flying and not take_off.has_ended:
            take_off.assume_ended()
        take_off.note(fix.time, fix.height, is_flying, has_work)
        self._follow_home(
            fix, is_flying is not None or scenario['hold_altitude'] or scenario['takeoff_height']
        )
        if not scenario['takeoff_height']:
            self._is_grounded = is_flying is False and scenario['hold_altitude']
        elif fix.height or is_flying is not None:
            self._is_grounded = not take_off.has_ended
        else:
            self._is_grounded = not has_work

    def _follow_home(self, fix: VehicleFix, may_fly: bool) -> None:
        """A robot that drives up a hill has not taken off, and nor has one that a watchdog had."""
        here, stood_at, is_airborne = (fix.x, fix.y), self._stood_at, self._take_off.is_airborne
        self._stood_at = here if may_fly and not is_airborne else None
        has_taken_off = is_airborne and stood_at is not None and not self._link.is_flying
        self._owner.keep_current(stood_at if has_taken_off else None if self._owner.home else here)

    def _has_work(self, now: float) -> bool:
        has_goal, fix = self._owner.trip is not None, self._vehicle.fix
        if self._wiring.scenario['takeoff_height'] and self._last is not None:
            is_busy = self._last.state not in (*_AT_REST, State.PASSING) or bool(self._last.speed)
            if is_busy or self._wiring.evader.snapshot().is_in_a_range:
                return True
            has_goal = has_goal and fix is not None and not fix.height
        asked = self.input.twist(now).linear if self.input else None
        return has_goal or bool(asked and (asked.x or asked.y or asked.z))

    def _is_lost(self, now: float) -> bool:
        fix = self._vehicle.fix
        return fix is not None and self._wiring.evader.is_lost(now, fix)

    def _name_warnings(self, now: float, hold_reason: str) -> None:
        scenario, warnings = self._wiring.scenario, self._wiring.warnings
        refusal = self._autopilot.refusal
        waiting = f'no odometry yet: check {scenario["odom_topic"]} or {scenario["pose_topic"]}'
        warnings.show('inactive', _INACTIVE if self.duty is Duty.OFF else None)
        warnings.show('leaving', _LEAVING if self.duty is Duty.LEAVING else None)
        warnings.show('no odometry', waiting if self._vehicle.fix is None else None)
        warnings.show('odometry lost', _LOST if self._is_lost(now) else None, is_error=True)
        warnings.show('grounded', _GROUNDED if self._is_grounded else None)
        warnings.show('ignored', _IGNORED.format(refusal) if refusal else None)
        warnings.show('cut off', _CUT_OFF if self._autopilot.is_cut_off else None, is_error=True)
        warnings.show('hold_reason', hold_reason or None)
