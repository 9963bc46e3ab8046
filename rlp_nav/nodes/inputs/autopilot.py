"""The autopilot's own word on who is flying, and on whether the vehicle is in the air."""

from collections.abc import Callable
from typing import Any

from rlp_nav.messages.autopilots import refusal
from rlp_nav.nodes import optional
from rlp_nav.nodes.inputs.matched import MatchedSubscription
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.schema import SettingsError

_UNKNOWN, _IN_THE_AIR = 0, 2  # of MAVLink's landed states; the others are on or near the ground
_PATIENCE = 5.0  # s for its first message
_FIRST_WORD = 3.0  # s for which a mission waits for that, from the first odometry
_LANDED = 'mavros_extended_state_topic'
_SILENT = 'nothing comes on {}, so the autopilot is taken to obey: check its link'
_UNASKED = 'nothing comes on {}, so the height tells a take-off: ask for MAVLink message 245'


class Autopilot:
    """An autopilot that has said nothing is taken to obey. The guard still watches the motion.

    Attributes:
        refusal: why it ignores setpoints; empty if it follows them.
        is_flying: None until it has said.
        is_cut_off: whether MAVROS has no link to it. Its last word then stands.
    """

    def __init__(self, wiring: Wiring) -> None:
        self.refusal, self.is_cut_off = '', False
        self._is_armed, self._wiring = True, wiring
        self._is_flying: bool | None = None
        self._unheard: dict[str, str] = {}
        self._since: float | None = None
        self._subscriptions: list[MatchedSubscription] = []
        self._subscribe('mavros_state_topic', 'mavros_msgs/State', self._on_state)
        self._subscribe(_LANDED, 'mavros_msgs/ExtendedState', self._on_landed)
        self._subscribe('ardupilot_status_topic', 'ardupilot_msgs/Status', self._on_status)

    @property
    def is_flying(self) -> bool | None:
        return self._is_flying if self._is_armed else False

    def is_awaited(self, now: float) -> bool:
        """Whether its mode may yet come. Odometry, the last of it at `now`, often comes first."""
        self._since = now if self._since is None else self._since
        return now - self._since < _FIRST_WORD and any(name != _LANDED for name in self._unheard)

    def check(self, now: float | None) -> None:
        """Name a topic that is silent while odometry comes, the last of it at `now`."""
        for subscription in self._subscriptions:
            subscription.match()
        if now is None:
            return
        self._since = now if self._since is None else self._since
        unheard = self._unheard if now - self._since > _PATIENCE else {}
        topic = next((topic for name, topic in unheard.items() if name != _LANDED), '')
        self._wiring.warnings.show('autopilot silent', _SILENT.format(topic) if topic else None)
        if _LANDED in unheard and not topic:  # ArduPilot has it in no stream, and flies without
            self._wiring.node.get_logger().info(_UNASKED.format(unheard.pop(_LANDED)))

    def _subscribe(self, parameter: str, name: str, take: Callable[[Any], None]) -> None:
        def on_message(message: Any) -> None:
            self._unheard.pop(parameter, None)
            take(message)

        if not (topic := self._wiring.scenario[parameter]):
            return
        try:
            kind = optional.message_type(name, parameter)
        except SettingsError as error:
            self._wiring.warnings.show(parameter, f'the autopilot is not read, since {error}')
            return
        self._unheard[parameter] = topic
        self._subscriptions.append(MatchedSubscription(self._wiring.node, kind, topic, on_message))

    def _on_state(self, message: Any) -> None:
        self.is_cut_off = (why := refusal(message)) is None
        if why is not None:
            self._is_armed, self.refusal = message.armed, why

    def _on_landed(self, message: Any) -> None:
        state = message.landed_state
        self._is_flying = None if state == _UNKNOWN else state == _IN_THE_AIR

    def _on_status(self, message: Any) -> None:
        self._is_flying = message.flying
        self._on_state(message)
