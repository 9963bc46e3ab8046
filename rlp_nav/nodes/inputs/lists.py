"""Sites from another node, and the mission and the fence that the autopilot holds."""

from collections.abc import Callable
from functools import partial

from rlp_nav.messages import lists
from rlp_nav.messages.packed import RefusedError
from rlp_nav.nodes import optional
from rlp_nav.nodes.background import Background
from rlp_nav.nodes.inputs.matched import MatchedSubscription
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.evaders import check_change
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError

_NO_SITES = 'no list of sites has come on {}, so only those of the parameters count: check it'


class ListInput:
    """Reads each list off the tick. One that cannot be read is named, and the last good one stays.

    Attributes:
        accepted: the message that each list in force came in, by its topic's parameter.
        heard: the parameters of the topics that any has come on.
    """

    def __init__(self, wiring: Wiring, on_mission: Callable[[Scenario], None]) -> None:
        self.accepted: dict[str, bytes] = {}
        self.heard: set[str] = set()
        self._wiring, self._on_mission = wiring, on_mission
        self._waiting: dict[str, bytes] = {}
        self._background = Background[Scenario]()
        self._reading = '', b'', wiring.scenario
        self._subscriptions = [
            MatchedSubscription(
                wiring.node,
                optional.message_type(kind, name),
                topic,
                partial(self.offer, name),
                raw=True,
            )
            for name, kind in lists.TYPES.items()
            if (topic := wiring.scenario[name])
        ]

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting) or self._background.is_busy

    def offer(self, name: str, data: bytes) -> None:
        self._waiting[name] = data
        self.heard.add(name)

    def check(self) -> None:
        for subscription in self._subscriptions:
            subscription.match()
        topic, warnings = self._wiring.scenario['sites_topic'], self._wiring.warnings
        is_silent = topic and 'sites_topic' not in self.accepted
        warnings.show('no list', _NO_SITES.format(topic) if is_silent else None)

    def take_waiting(self) -> None:
        settings, warnings = self._wiring.settings, self._wiring.warnings
        name, data, before = self._reading
        try:
            if (scenario := self._background.take()) and before is not settings.scenario:
                self._waiting.setdefault(name, data)  # a parameter was set meanwhile
            elif scenario:
                settings.scenario, self.accepted[name] = scenario, data
                warnings.show(name, None)
                if scenario.attached.mission is not before.attached.mission:
                    self._on_mission(scenario)
        except (SettingsError, RefusedError) as error:
            warnings.show(name, f'a list was refused, so the last one stays: {error}', True)
        if self._waiting and not self._background.is_busy:
            name = next(iter(self._waiting))
            self._reading = name, self._waiting.pop(name), settings.scenario
            self._background.begin(partial(_attached, *self._reading))


def _attached(name: str, data: bytes, before: Scenario) -> Scenario:
    """MAVROS sends its mission again whenever the current item changes."""
    part = lists.part_of(name, data, before)
    if part is None or part == before.attached.parts.get(name):
        return before
    check_change(before, scenario := before.attaching(name, part))
    return scenario
