"""Goals and missions from topics and from parameters, and the operator's services."""

import math
from collections.abc import Callable
from functools import partial

from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from std_srvs.srv import Trigger

from rlp_nav.messages.fields import UnplacedError
from rlp_nav.messages.lists import path_poses
from rlp_nav.messages.packed import RefusedError
from rlp_nav.nodes import topics
from rlp_nav.nodes.mission.owner import MissionOwner, Trip
from rlp_nav.nodes.wiring import Wiring
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GOALS, Values

_OTHER_HALF = 5.0  # s for which half a goal waits for the other
_JITTER = 0.2  # s by which a path that is repeated may come late, beyond a missed one
_CALLERS = "the goal is the caller's: change it there"
_PAUSED = 'paused, so holding outside every range: call resume'


class GoalInput:
    """A goal or a mission that cannot be placed is refused, and the current one stands."""

    def __init__(self, wiring: Wiring, owner: MissionOwner) -> None:
        self._wiring, self._owner, node = wiring, owner, wiring.node
        self._waiting: PoseStamped | bytes | None = None  # a path stays packed
        self._half, self._due = '', math.inf
        self._path: tuple[object, Trip | None, float, float] = None, None, 0.0, 0.0
        topic = wiring.scenario['goal_topic']
        node.create_subscription(PoseStamped, topic, self._on_message, topics.RELIABLE)
        node.create_subscription(
            Path, topics.WAYPOINTS, self._on_message, topics.RELIABLE, raw=True
        )
        for serve in (self.cancel_goal, self.pause, self.resume, self.return_home):
            node.create_service(Trigger, serve.__name__, partial(_answer, serve))

    def cancel_goal(self) -> tuple[bool, str]:
        self._fly(None, 'cancel_goal was called')
        if self._wiring.scenario['filter_commands']:
            return False, _CALLERS
        return True, 'leaving any range, then holding'

    def pause(self) -> tuple[bool, str]:
        self._wiring.evader.pause()
        return True, 'leaving any range, then holding until resume'

    def resume(self) -> tuple[bool, str]:
        was_paused = self._wiring.evader.is_paused
        self._wiring.evader.resume()
        return True, 'going on' if was_paused else 'it was not paused'

    def return_home(self) -> tuple[bool, str]:
        if self._wiring.scenario['filter_commands']:
            return False, _CALLERS
        if (home := self._owner.home) is None:
            return False, 'home is not known before the first odometry'
        self._fly(Trip((home,), is_goal=True), 'return_home was called')
        self._wiring.evader.resume()
        local = complex(*home) - self._wiring.frames.shift
        return True, f'flying to ({local.real:.1f}, {local.imag:.1f})'

    def take_parameters(self, scenario: Scenario, changes: Values) -> None:
        """Follow a change of the goal's parameters. One that is set alone waits for its partner."""
        before, is_followed = self._wiring.scenario, self._owner.source == 'waypoints'
        # Loading a whole file sets both of these, even where it gives no mission.
        if any(changes.get(name) for name in ('waypoints', 'mission_file')) or (
            before.has_mission > scenario.has_mission and is_followed
        ):
            self._follow(scenario, has_mission=True)
            return
        names = [name for pair in GOALS for name in pair if name in changes]
        if not names or (is_followed and all(changes[n] is None for n in names)):
            return
        is_whole = all(scenario[name] is not None or changes[name] is None for name in names)
        is_alone = len(changes) == 1 and changes[names[0]] is not None
        if is_whole and not (is_alone and self._half in ('', names[0])):
            self._follow(scenario, has_mission=False)
        else:
            self._half = names[0]
            self._due = self._wiring.clock.now() + _OTHER_HALF if is_whole else math.inf

    def take_waiting(self, now: float) -> None:
        """Take the last goal that came, as soon as there is a planning frame to put it in."""
        wiring = self._wiring
        if now >= self._due:
            self._follow(wiring.scenario, has_mission=False)
        text = f'{self._half} is half of a goal: set the other half'
        wiring.warnings.show('half a goal', text if self._half else None)
        wiring.warnings.show('paused', _PAUSED if wiring.evader.is_paused else None)
        if self._waiting is None or not wiring.frames.frame:
            return
        message, self._waiting = self._waiting, None
        try:
            if isinstance(message, bytes):
                self._take_path(message, now)
            else:
                goal = wiring.frames.place(message.pose.position, message.header.frame_id)
                self._fly(Trip(((goal.x, goal.y),), is_goal=True), 'a goal came on a topic')
        except (UnplacedError, RefusedError) as error:
            name = 'waypoints' if isinstance(message, bytes) else 'goal'
            wiring.warnings.flash('goal', f'{name} refused: {error}')

    def _take_path(self, data: bytes, now: float) -> None:
        """A path that is sent over and over outlasts its mission, and must not start it again."""
        poses, (last, trip, then, interval) = path_poses(data), self._path
        is_flown = trip and trip == self._owner.trip and self._wiring.evader.is_under_way
        is_streamed = interval and now - then <= 2.0 * interval + _JITTER
        if not (poses == last and (is_flown or is_streamed)):  # its transform may have moved
            self._fly(trip := Trip.of_poses(poses, self._wiring.frames), 'a path came on a topic')
            last = None
        self._path = poses, trip, now, now - then if last else 0.0

    def _fly(self, trip: Trip | None, cause: str) -> None:
        self._waiting, self._half, self._due = None, '', math.inf
        self._owner.fly(trip, cause)

    def _follow(self, scenario: Scenario, has_mission: bool) -> None:
        self._waiting, self._half, self._due = None, '', math.inf
        self._owner.follow(scenario, has_mission)

    def _on_message(self, message: PoseStamped | bytes) -> None:
        self._waiting = message  # taken after a tick, so that the next has a route to follow


def _answer(
    serve: Callable[[], tuple[bool, str]], request: Trigger.Request, response: Trigger.Response
) -> Trigger.Response:
    response.success, response.message = serve()
    return response
