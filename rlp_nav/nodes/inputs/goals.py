"""Goals, from a topic or from parameters, and the service that cancels them."""

import math

from geometry_msgs.msg import PoseStamped
from std_srvs.srv import Trigger

from rlp_nav.core.motion import Point
from rlp_nav.nodes import topics
from rlp_nav.nodes.inputs.frames import UnplacedError
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GOALS, Values

_OTHER_HALF = 5.0  # s for which half a goal waits for the other


class GoalInput:
    """A goal that cannot be placed is refused, and the current one stands."""

    def __init__(self, wiring: Wiring) -> None:
        self.goal: Point | None = None
        self._wiring = wiring
        self._waiting: PoseStamped | None = None
        self._logged = complex(math.inf)
        self._half, self._due = '', math.inf
        topic = wiring.scenario['goal_topic']
        wiring.node.create_subscription(PoseStamped, topic, self._on_goal, topics.RELIABLE)
        wiring.node.create_service(Trigger, 'cancel_goal', self._on_cancel)

    def set(self, goal: Point | None) -> None:
        wiring = self._wiring
        self._waiting, self._half, self._due = None, '', math.inf
        if wiring.scenario['filter_commands']:
            return
        if goal is None:
            wiring.evader.cancel_goal()
            if self.goal is not None:
                wiring.node.get_logger().info('no goal')
        else:
            wiring.evader.set_goal(*goal)
            moved = abs(complex(*goal) - self._logged)
            if self.goal is None or moved > 10.0 * wiring.scenario.tuning.goal_tolerance:
                self._logged = complex(*goal)
                wiring.node.get_logger().info(f'goal ({goal[0]:.2f}, {goal[1]:.2f})')
        self.goal = goal

    def take_parameters(self, scenario: Scenario, changes: Values) -> None:
        """Follow a change of the goal's parameters. One that is set alone waits for its partner."""
        names = [name for pair in GOALS for name in pair if name in changes]
        if not names:
            return
        is_whole = all(scenario[name] is not None or changes[name] is None for name in names)
        is_alone = len(changes) == 1 and changes[names[0]] is not None
        if is_whole and not (is_alone and self._half in ('', names[0])):
            self.set(scenario.goal)
        else:
            self._half = names[0]
            self._due = self._wiring.clock.now() + _OTHER_HALF if is_whole else math.inf

    def take_waiting(self, now: float) -> None:
        """Take the last goal that came, as soon as there is a planning frame to put it in."""
        wiring = self._wiring
        if now >= self._due:
            self.set(wiring.scenario.goal)
        text = f'{self._half} is half of a goal: set the other half'
        wiring.warnings.show('half a goal', text if self._half else None)
        if self._waiting is None or not wiring.frames.frame:
            return
        message, self._waiting = self._waiting, None
        try:
            goal = wiring.frames.place(message.pose.position, message.header.frame_id)
        except UnplacedError as error:
            wiring.warnings.flash('goal', f'goal refused: {error}')
        else:
            self.set((goal.x, goal.y))

    def _on_goal(self, message: PoseStamped) -> None:
        self._waiting = message  # taken after a tick, so that the next has a route to follow

    def _on_cancel(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self.set(None)
        response.success, response.message = True, 'leaving any range, then holding'
        if self._wiring.scenario['filter_commands']:
            response.success, response.message = False, "the goal is the caller's: cancel it there"
        return response
