"""Serves Nav2's three actions. One goal is served at a time, and a new one aborts the last."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.task import Future

from rlp_nav.core.live import PoseFix
from rlp_nav.core.snapshot import Snapshot
from rlp_nav.messages.fields import UnplacedError
from rlp_nav.nodes import optional
from rlp_nav.nodes.mission.nav2_goal import ACTIONS, Nav2Goal
from rlp_nav.nodes.mission.owner import MissionOwner
from rlp_nav.nodes.wiring import Wiring

_ANSWERING = 0.2  # s of real time, in which a result goes out


class ActionServers:
    """There are none unless `serve_actions` is set."""

    def __init__(self, wiring: Wiring, owner: MissionOwner, is_active: Callable[[], bool]) -> None:
        self._wiring, self._owner, self._is_active = wiring, owner, is_active
        self._offered: Nav2Goal | None = None  # rclpy accepts a goal before it takes the next
        self._served: tuple[Nav2Goal, Any, Future] | None = None  # with its handle and its result
        self._servers, self._ended_at = list[Any](), -math.inf
        for action, (name, _) in ACTIONS.items() if wiring.scenario['serve_actions'] else ():
            kind = optional.message_type(f'nav2_msgs/action/{name}', 'serve_actions')
            callbacks = {
                'goal_callback': partial(self._on_goal, action, kind),
                'handle_accepted_callback': self._on_accepted,
                'cancel_callback': lambda handle: CancelResponse.ACCEPT,
            }
            self._servers.append(ActionServer(wiring.node, kind, action, kind.Result, **callbacks))
        owner.on_replaced = self._on_replaced

    @property
    def is_answering(self) -> bool:
        return time.monotonic() < self._ended_at + _ANSWERING

    def destroy(self) -> None:
        for server in self._servers:
            server.destroy()

    def abort(self, cause: str) -> None:
        """End any goal, and its mission."""
        if self._served is not None:
            self._owner.fly(None, cause)

    def review(
        self, look: Callable[[], Snapshot], fix: PoseFix | None, gives_feedback: bool
    ) -> None:
        """After a tick, end the goal if it is over. One that is canceled first leaves any range."""
        if self._served is None:
            return
        (goal, handle, _), evader, snapshot = self._served, self._wiring.evader, look()
        if self._owner.trip is not None:
            goal.note(snapshot, evader.has_arrived)
        if not handle.is_cancel_requested:
            if evader.has_arrived:
                self._end(handle.succeed)
            elif refusal := evader.refusal():
                self.abort(refusal)
            elif gives_feedback:
                handle.publish_feedback(goal.feedback(snapshot, fix))
        elif self._owner.trip is not None:
            served, self._served = self._served, None
            self._owner.fly(None, 'it was canceled')
            self._served = served
        elif not evader.has_vehicle or (evader.is_holding and not snapshot.is_in_a_range):
            self._end(handle.canceled)

    def _on_goal(self, action: str, kind: Any, request: Any) -> GoalResponse:
        try:
            if not self._is_active():
                raise UnplacedError('the node is not active')
            if self._wiring.scenario['filter_commands']:
                raise UnplacedError("the goal is the caller's, since filter_commands is on")
            self._offered = Nav2Goal(action, kind, request, self._wiring)
        except UnplacedError as error:
            self._wiring.warnings.flash(action, f'{action} rejected: {error}')
            return GoalResponse.REJECT
        return GoalResponse.ACCEPT

    def _on_accepted(self, handle: Any) -> None:
        async def execute(_: Any) -> Any:
            return await result

        goal, result = self._offered, Future(executor=self._wiring.node.executor)
        assert goal is not None
        self._on_replaced(cause := 'another action goal was accepted')
        self._owner.stop_skipping()
        self._owner.fly(goal.trip, cause)
        self._served = goal, handle, result
        handle.execute(execute)

    def _on_replaced(self, cause: str) -> None:
        if self._served is not None and (handle := self._served[1]).is_cancel_requested:
            self._end(handle.canceled)
        elif self._served is not None:
            self._wiring.node.get_logger().warning(f'{self._served[0].action} aborted: {cause}')
            self._end(handle.abort, cause)

    def _end(self, ending: Callable[[], None], failure: str = '') -> None:
        assert self._served is not None
        (goal, _, result), self._served, self._ended_at = self._served, None, time.monotonic()
        ending()
        result.set_result(goal.result(failure))
