"""Goals, and the service that cancels them."""

from geometry_msgs.msg import PoseStamped
from rclpy.node import Node
from std_srvs.srv import Trigger

from rlp_nav.core.live import LiveEvader
from rlp_nav.core.motion import Point
from rlp_nav.nodes import convert, topics
from rlp_nav.nodes.frames import Frames, UnplacedError
from rlp_nav.nodes.troubles import Troubles
from rlp_nav.settings.scenario import Scenario


class GoalInput:
    """A goal that cannot be placed is refused, and the current one stands."""

    def __init__(
        self, node: Node, scenario: Scenario, evader: LiveEvader, frames: Frames, troubles: Troubles
    ) -> None:
        self._node, self._evader, self._frames, self._troubles = node, evader, frames, troubles
        self.goal: Point | None = None
        self._waiting: PoseStamped | None = None
        node.create_subscription(
            PoseStamped, scenario['goal_topic'], self._on_goal, topics.RELIABLE
        )
        node.create_service(Trigger, 'cancel_goal', self._on_cancel)

    def set(self, goal: Point | None) -> None:
        self._waiting = None
        if goal != self.goal:
            text = 'no goal' if goal is None else f'goal ({goal[0]:.2f}, {goal[1]:.2f})'
            self._node.get_logger().info(text)
        self.goal = goal
        if goal is None:
            self._evader.cancel_goal()
        else:
            self._evader.set_goal(*goal)

    def take_waiting(self) -> None:
        """Take the last goal that came, as soon as there is a planning frame to put it in."""
        if self._waiting is None or not self._frames.frame:
            return
        message, self._waiting = self._waiting, None
        try:
            goal = self._frames.place(message.pose.position, message.header.frame_id)
        except UnplacedError as error:
            self._troubles.flash('goal', f'goal refused: {error}', convert.now(self._node))
        else:
            self.set((goal.x, goal.y))

    def _on_goal(self, message: PoseStamped) -> None:
        self._waiting = message  # taken after a tick, so that the next has a route to follow

    def _on_cancel(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self.set(None)
        response.success, response.message = True, 'leaving any range, then holding'
        return response
