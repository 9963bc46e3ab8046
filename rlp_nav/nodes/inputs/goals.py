"""Goals and missions, from topics or from parameters, and the service that cancels them."""

import math
from collections.abc import Sequence
from functools import cache

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from std_srvs.srv import Trigger

from rlp_nav.core.model import MAX_WAYPOINTS
from rlp_nav.core.motion import Point
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.messages.packed import Packed, RefusedError
from rlp_nav.nodes import topics
from rlp_nav.nodes.outputs.altitude import Height
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GOALS, Values

_OTHER_HALF = 5.0  # s for which half a goal waits for the other


class GoalInput:
    """A goal or a mission that cannot be placed is refused, and the current one stands.

    Attributes:
        goal: where the trip ends, if there is one.
    """

    def __init__(self, wiring: Wiring) -> None:
        self.goal: Point | None = None
        self._wiring, node = wiring, wiring.node
        self._waiting: PoseStamped | bytes | None = None  # a path stays packed
        self._heights: Sequence[Height | None] = ()
        self._follows = ''  # the parameter that gave the goal, unless a topic did
        self._logged = complex(math.inf)
        self._half, self._due = '', math.inf
        topic = wiring.scenario['goal_topic']
        node.create_subscription(PoseStamped, topic, self._on_message, topics.RELIABLE)
        node.create_subscription(
            Path, topics.WAYPOINTS, self._on_message, topics.RELIABLE, raw=True
        )
        node.create_service(Trigger, 'cancel_goal', self._on_cancel)

    @property
    def height(self) -> Height | None:
        """That of the next waypoint, if it has one."""
        index = self._wiring.evader.next_waypoint
        return self._heights[index] if self._heights and index is not None else None

    def set(self, goal: Point | None) -> None:
        wiring = self._wiring
        self._forget()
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

    def follow(self, scenario: Scenario, has_mission: bool = True) -> None:
        """Take the mission that the parameters give, or else their goal."""
        if has_mission and scenario.has_mission:
            heights = [Height(height, True) if height else None for height in scenario.heights]
            self._set_mission(scenario.waypoints, heights)
            self._follows = 'waypoints'
        else:
            self.set(scenario.goal)
            self._follows = 'goal'

    def place_anew(self, scenario: Scenario) -> None:
        """Follow what the parameters gave, now that degrees have another place in the frame."""
        if self._follows == 'waypoints' and self.goal is not None:
            self._wiring.evader.move_waypoints(scenario.waypoints)
        elif self._follows:
            self.follow(scenario, self._follows == 'waypoints')

    def take_parameters(self, scenario: Scenario, changes: Values) -> None:
        """Follow a change of the goal's parameters. One that is set alone waits for its partner."""
        before = self._wiring.scenario
        # Loading a whole file sets both of these, even where it gives no mission.
        if any(changes.get(name) for name in ('waypoints', 'mission_file')) or (
            before.has_mission > scenario.has_mission and self._follows == 'waypoints'
        ):
            self.follow(scenario)
            return
        names = [name for pair in GOALS for name in pair if name in changes]
        if not names or (self._follows == 'waypoints' and all(changes[n] is None for n in names)):
            return
        is_whole = all(scenario[name] is not None or changes[name] is None for name in names)
        is_alone = len(changes) == 1 and changes[names[0]] is not None
        if is_whole and not (is_alone and self._half in ('', names[0])):
            self.follow(scenario, has_mission=False)
        else:
            self._half = names[0]
            self._due = self._wiring.clock.now() + _OTHER_HALF if is_whole else math.inf

    def take_waiting(self, now: float) -> None:
        """Take the last goal that came, as soon as there is a planning frame to put it in."""
        wiring = self._wiring
        if now >= self._due:
            self.follow(wiring.scenario, has_mission=False)
        text = f'{self._half} is half of a goal: set the other half'
        wiring.warnings.show('half a goal', text if self._half else None)
        if self._waiting is None or not wiring.frames.frame:
            return
        message, self._waiting = self._waiting, None
        try:
            if isinstance(message, bytes):
                self._take_path(Packed(message))
            else:
                goal = wiring.frames.place(message.pose.position, message.header.frame_id)
                self.set((goal.x, goal.y))
        except (UnplacedError, RefusedError) as error:
            name = 'waypoints' if isinstance(message, bytes) else 'goal'
            wiring.warnings.flash('goal', f'{name} refused: {error}')

    def _take_path(self, path: Packed) -> None:
        frames, points, heights = self._wiring.frames, list[Point](), list[Height | None]()
        (header, count), placer = path.head('poses', MAX_WAYPOINTS), cache(frames.placer)
        for number in range(1, count + 1):
            frame, position = path.frame() or header.frame_id, path.position(4)
            try:
                placed = placer(frame)(position)
            except UnplacedError as error:
                raise UnplacedError(f'waypoint {number}: {error}') from None
            has_height = frame.lstrip('/') in ('', frames.frame) and 0.0 < abs(position.z) < 1e6
            points.append((placed.x, placed.y))
            heights.append(Height(position.z, False) if has_height else None)
        self._set_mission(points, heights)

    def _set_mission(self, waypoints: Sequence[Point], heights: Sequence[Height | None]) -> None:
        wiring = self._wiring
        if not waypoints or wiring.scenario['filter_commands']:
            self.set(None)
            return
        self._forget()
        wiring.evader.set_waypoints(waypoints, wiring.scenario['skip_unreachable'])
        self.goal, self._heights, self._logged = waypoints[-1], heights, complex(math.inf)
        wiring.node.get_logger().info(f'mission of {len(waypoints)} waypoints')

    def _forget(self) -> None:
        self._waiting, self._half, self._due = None, '', math.inf
        self._heights, self._follows = (), ''

    def _on_message(self, message: PoseStamped | bytes) -> None:
        self._waiting = message  # taken after a tick, so that the next has a route to follow

    def _on_cancel(self, request: Trigger.Request, response: Trigger.Response) -> Trigger.Response:
        self.set(None)
        response.success, response.message = True, 'leaving any range, then holding'
        if self._wiring.scenario['filter_commands']:
            response.success, response.message = False, "the goal is the caller's: cancel it there"
        return response
