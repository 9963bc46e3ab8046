"""What an autopilot says of who is flying."""

from typing import Any

_OBEYING = ('OFFBOARD', 'GUIDED')
_ARDUCOPTERS = (2, 13)  # of ArduPilot's vehicle types
_COPTER_GUIDED, _OTHER_GUIDED = 4, 15


def refusal(status: Any) -> str | None:
    """Return why it ignores setpoints, from MAVROS's State or ArduPilot's Status.

    That is empty if it follows them, and None if MAVROS has no link to it.
    """
    if isinstance(status.mode, str):
        # With no link, MAVROS itself sends "disarmed", which says nothing of the vehicle.
        if not (status.armed or getattr(status, 'connected', True)):
            return None
        # Its `guided` flag is also set in PX4's Hold, so only the mode will do.
        obeys, mode = status.mode in _OBEYING, status.mode or 'no known mode'
    else:
        guided = _COPTER_GUIDED if status.vehicle_type in _ARDUCOPTERS else _OTHER_GUIDED
        obeys, mode = status.mode == guided, f'mode {status.mode}'
    if not (status.armed and obeys):
        return f'it is in {mode}' if status.armed else 'it is disarmed'
    return (
        ''
        if getattr(status, 'external_control', True)
        else 'its pilot has turned external control off'
    )
