"""Transforms from tf2, which are believed only while they are fresh."""

from builtin_interfaces.msg import Time
from geometry_msgs.msg import Transform
from rclpy.node import Node
from rclpy.time import Time as RclpyTime

from rlp_nav.messages import fields
from rlp_nav.nodes import convert
from rlp_nav.nodes.inputs.frames import NoTransformError

_FURTHEST_AHEAD = 3.0  # s; localisers date a transform ahead by up to about one


class Transforms:
    """Finds nothing where tf2_ros is not installed, or if it is not to `listen`."""

    def __init__(self, node: Node, listen: bool, timeout: float) -> None:
        self._node, self._timeout, self._listener = node, timeout, None
        if not listen:
            return
        try:
            import tf2_ros
        except ImportError:
            return
        self._errors = tf2_ros.TransformException
        self._listener = listener = tf2_ros.TransformListener(tf2_ros.Buffer(), node)
        # A namespaced robot has a tf of its own.
        for name, end, take in (
            ('tf', listener.tf_sub, listener.callback),
            ('tf_static', listener.tf_static_sub, listener.static_callback),
        ):
            if node.resolve_topic_name(name) != end.topic_name:
                node.create_subscription(end.msg_type, name, take, end.qos_profile)

    def forget(self) -> None:
        """Drop all but the static transforms, which tf2 does not do itself when the clock jumps."""
        if self._listener is not None:
            self._listener.buffer.clear()

    def lookup(self, target: str, source: str, stamp: Time) -> Transform | None:
        if self._listener is None:
            return None
        try:
            found = self._listener.buffer.lookup_transform(
                target, source, RclpyTime.from_msg(stamp)
            )
        except self._errors:
            return None
        made = fields.seconds(found.header.stamp)  # zero if it is static
        if made and not fields.seconds(stamp):
            if (age := convert.now(self._node) - made) < -_FURTHEST_AHEAD:
                self.forget()  # or it would hide every newer one
            if not -_FURTHEST_AHEAD <= age <= self._timeout:
                raise NoTransformError(
                    f'the transform from "{source}" to "{target}" is {age:.1f} s old: check '
                    'its publisher and its clock'
                )
        return found.transform
