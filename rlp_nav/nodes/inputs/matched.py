"""A subscription that takes a latched message, and also hears a publisher that does not latch."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from rlp_nav.nodes import topics


class MatchedSubscription:
    """Begins latched and reliable. `match` asks for no more than every publisher offers."""

    def __init__(
        self, node: Node, kind: Any, topic: str, callback: Callable[[Any], None], raw: bool = False
    ) -> None:
        self._node = node
        self._subscribe = partial(node.create_subscription, kind, topic, callback, raw=raw)
        self._asked = topics.LATCHED
        self._subscription = self._subscribe(self._asked)

    def match(self) -> None:
        publishers = self._node.get_publishers_info_by_topic(self._subscription.topic_name)
        offers, wanted = [one.qos_profile for one in publishers], QoSProfile(depth=1)
        if all(offer.durability == DurabilityPolicy.TRANSIENT_LOCAL for offer in offers):
            wanted.durability = DurabilityPolicy.TRANSIENT_LOCAL
        if any(offer.reliability == ReliabilityPolicy.BEST_EFFORT for offer in offers):
            wanted.reliability = ReliabilityPolicy.BEST_EFFORT
        if offers and wanted != self._asked:
            self._node.destroy_subscription(self._subscription)
            self._subscription = self._subscribe(wanted)
            self._asked = wanted
