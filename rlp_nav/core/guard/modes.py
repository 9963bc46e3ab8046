"""The guard's modes, and what moves it between them. docs/proof.md has the diagram."""

from enum import IntEnum, auto


class Mode(IntEnum):
    RELEASED = auto()  # something else has the vehicle
    SETTLING = auto()  # it may still have motion from before the first command
    FLYING = auto()  # this tick's move is a proposal that has been permitted
    ESCAPING = auto()  # it flies its plan
    HOLDING = auto()  # its plan has no run left
    BLIND = auto()  # it has no fix
    CHANGING = auto()  # new bounds or a new pace are waiting for a plan
    DROPPED = auto()  # its tube was seen not to hold it, so it has no plan
    UNPROVEN = auto()  # no plan has kept the margin since it had none


class Event(IntEnum):
    TAKE_OVER = auto()
    TAKE_BACK = auto()
    RELEASE = auto()
    # Each tick begins with one of these six.
    NO_FIX = auto()
    NEW_BOUNDS = auto()
    UNSETTLED = auto()
    NO_PROOF = auto()
    RUN_LEFT = auto()
    RUN_OVER = auto()
    OUT_OF_TUBE = auto()
    PERMIT = auto()
    REPLAN = auto()


_IN_CONTROL = [mode for mode in Mode if mode is not Mode.RELEASED]
_FREE = Mode.FLYING, Mode.ESCAPING, Mode.HOLDING, Mode.UNPROVEN

TRANSITIONS: dict[Event, dict[Mode, Mode]] = {
    Event.TAKE_OVER: {Mode.RELEASED: Mode.SETTLING},
    Event.TAKE_BACK: {Mode.RELEASED: Mode.HOLDING},
    Event.RELEASE: dict.fromkeys(Mode, Mode.RELEASED),
    Event.NO_FIX: dict.fromkeys(_IN_CONTROL, Mode.BLIND),
    Event.NEW_BOUNDS: dict.fromkeys(_IN_CONTROL, Mode.CHANGING),
    Event.UNSETTLED: dict.fromkeys(_IN_CONTROL, Mode.SETTLING),
    Event.NO_PROOF: dict.fromkeys(_IN_CONTROL, Mode.UNPROVEN),
    Event.RUN_LEFT: dict.fromkeys(_IN_CONTROL, Mode.ESCAPING),
    Event.RUN_OVER: dict.fromkeys(_IN_CONTROL, Mode.HOLDING),
    Event.OUT_OF_TUBE: dict.fromkeys(_FREE, Mode.DROPPED),
    Event.PERMIT: dict.fromkeys((*_FREE, Mode.DROPPED), Mode.FLYING)
    | {Mode.SETTLING: Mode.SETTLING},
    Event.REPLAN: {Mode.CHANGING: Mode.CHANGING},
}
"""Where an event leads from each mode. In any other mode, what it asks for is refused."""
