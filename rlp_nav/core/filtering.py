"""A tick in which a caller proposes, and the guard decides."""

from dataclasses import replace

from rlp_nav.core.controls import Controls
from rlp_nav.core.knowledge.threats import Threats
from rlp_nav.core.model import Command, State
from rlp_nav.core.motion import Move
from rlp_nav.core.steering import override

_BEYOND_LIMITS = "the command is beyond the vehicle's limits"
_SETTLING = 'the vehicle may still be moving as it was when it was taken over'
_NEAR_WALL = 'the command leads too near a wall'
_NO_WAY_OUT = 'the command would leave no escape from a pursuer'


def nearest_safe(given: Command, controls: Controls, threats: Threats) -> Command:
    """Return `given` if it has an escape plan, and otherwise the nearest command that has."""
    dynamics, guard, state = controls.dynamics, controls.guard, State.OVERRIDING
    asked = override.requested(given, threats.pose, dynamics)
    move = wanted = override.flyable(asked, threats.pose, dynamics)
    if _is_permitted(wanted, controls, threats):
        if wanted is asked:
            return _pass_on(given, asked, controls)
        reason = _BEYOND_LIMITS
    elif controls.monitor.is_settling:
        move = controls.permit(wanted, threats) or guard.retreat(threats)
        state, reason = controls.escape_state(state), _SETTLING
    else:
        fallback = guard.retreat(threats)
        move = override.nearest_permitted(wanted, fallback, guard, threats, dynamics)
        state = controls.escape_state(state) if move is fallback else state
        reason = _NEAR_WALL if threats.wall_gap < -threats.depth else _NO_WAY_OUT
    command = controls.command(move, threats, state, reason)
    if dynamics.takes_heading:
        command.turn_rate = given.turn_rate  # its yaw is not planned
    return command


def early(given: Command, controls: Controls, threats: Threats) -> Command | None:
    """Before a period is up, return `given` if it may start at once. None changes nothing."""
    dynamics = controls.dynamics
    asked = override.requested(given, threats.pose, dynamics)
    share = (threats.time - controls.reckoning.changed_at) / dynamics.period
    if override.flyable(asked, threats.pose, dynamics, min(1.0, share)) is not asked:
        return None
    return _pass_on(given, asked, controls) if _is_permitted(asked, controls, threats) else None


def _is_permitted(move: Move, controls: Controls, threats: Threats) -> bool:
    """A caller does not wait for the vehicle to settle, so allow for the worst until it has."""
    monitor, pose = controls.monitor, threats.pose
    if monitor.is_settling:
        threats = controls.knowledge.threats(
            replace(pose, error=pose.error + monitor.worst_overrun)
        )
    if controls.guard.permit(move, threats, may_swerve=False) is None:
        return False
    monitor.was_commanded |= bool(move.velocity or move.turn_rate)
    return True


def _pass_on(given: Command, move: Move, controls: Controls) -> Command:
    controls.reckoning.record(move)
    return replace(given, state=State.PASSING, clearance=controls.guard.clearance)
