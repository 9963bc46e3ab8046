"""A lifecycle node that outlives a needless request, obeys qos_overrides, and limits messages."""

from copy import copy
from typing import Any

from rclpy.impl.implementation_singleton import rclpy_implementation
from rclpy.lifecycle import LifecycleNode, TransitionCallbackReturn
from rclpy.qos_overriding_options import QoSOverridingOptions, QoSPolicyKind
from rclpy.serialization import deserialize_message

from rlp_nav.messages import packed
from rlp_nav.nodes import topics

_POLICIES = (
    QoSPolicyKind.HISTORY,
    QoSPolicyKind.DEPTH,
    QoSPolicyKind.RELIABILITY,
    QoSPolicyKind.DURABILITY,
    QoSPolicyKind.DEADLINE,
    QoSPolicyKind.LIFESPAN,
    QoSPolicyKind.LIVELINESS,
    QoSPolicyKind.LIVELINESS_LEASE_DURATION,
)


class ManagedNode(LifecycleNode):
    # rclpy writes an override into the profile that it is given, so each gets a copy.
    def create_publisher(self, msg_type: Any, topic: str, qos_profile: Any, **options: Any) -> Any:
        options |= self._overriding(topic, 'publisher')
        return super().create_publisher(msg_type, topic, copy(qos_profile), **options)

    def create_subscription(
        self, msg_type: Any, topic: str, callback: Any, qos_profile: Any, **options: Any
    ) -> Any:
        """A `raw` callback gets the bytes, and has to size them up itself."""

        def take(data: bytes) -> None:
            try:
                callback(unpack(data, msg_type))
            except packed.RefusedError as error:
                self.refuse(topic, error)

        if topic != topics.LAUNCHES:  # any weaker, and a launch could be lost unseen
            options |= self._overriding(topic, 'subscription')
        taker, options['raw'] = callback if options.get('raw') else take, True
        return super().create_subscription(msg_type, topic, taker, copy(qos_profile), **options)

    def refuse(self, topic: str, error: packed.RefusedError) -> None:
        raise NotImplementedError

    def _overriding(self, topic: str, end: str) -> dict[str, Any]:
        prefix = f'qos_overrides.{self.resolve_topic_name(topic)}.{end}.'
        given = [p for p in _POLICIES if prefix + p.name.lower() in self._parameter_overrides]
        return {'qos_overriding_options': QoSOverridingOptions(given)} if given else {}

    def _LifecycleNodeMixin__change_state(self, transition: int) -> Any:  # noqa: N802
        """Humble and Jazzy raise on a transition that does not apply (ros2/rclpy#1209)."""
        try:
            return super()._LifecycleNodeMixin__change_state(transition)
        except rclpy_implementation.RCLError as error:
            self.get_logger().warning(f'transition refused: {str(error).partition(", at ")[0]}')
            return TransitionCallbackReturn.ERROR


def unpack(data: bytes, kind: Any) -> Any:
    """Return what rclpy makes of a message that is within the limits."""
    packed.check(len(data), 'bytes', packed.MAX_MESSAGE_BYTES)
    if kind.__name__ == 'TFMessage':
        packed.check(packed.Packed(data).count(), 'transforms', packed.MAX_TRANSFORMS)
    return deserialize_message(data, kind)
