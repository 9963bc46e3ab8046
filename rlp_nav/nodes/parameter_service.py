"""Services that set parameters and let ticks through, however much work a request is."""

import time
from functools import partial
from typing import Any

from rcl_interfaces.msg import SetParametersResult
from rcl_interfaces.srv import SetParameters, SetParametersAtomically
from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import qos_profile_parameters
from rclpy.task import Future

from rlp_nav.nodes import background
from rlp_nav.nodes.parameters import Parameters

MAX_READING = 30  # s
_SLICE = 0.003  # s of work, and then of rest
_LOOK = 0.02  # s between looks at a draft that is not ready


class SlicedParameterService:
    """Takes the place of rclpy's own, which do all of a request in one callback."""

    def __init__(self, node: Node, settings: Parameters) -> None:
        self._node, self._settings = node, settings
        self._timer = node.create_timer(
            _SLICE, self._wake, clock=Clock(clock_type=ClockType.STEADY_TIME)
        )
        self._timer.cancel()
        # A request that is resting holds up its own group, and so only later requests.
        group = MutuallyExclusiveCallbackGroup()
        for service in list(node.services):
            if service.srv_type in (SetParameters, SetParametersAtomically):
                kind, name = service.srv_type, service.srv_name
                node.destroy_service(service)
                serve = self._set if kind is SetParameters else self._set_atomically
                node.create_service(
                    kind, name, serve, qos_profile=qos_profile_parameters, callback_group=group
                )

    async def _set(
        self, request: SetParameters.Request, response: SetParameters.Response
    ) -> SetParameters.Response:
        rest_at = time.monotonic() + _SLICE
        for message in request.parameters:
            if time.monotonic() > rest_at:
                await self._rest(_SLICE)
                rest_at = time.monotonic() + _SLICE
            response.results.append(await self._set_whole([message]))
        return response

    async def _set_atomically(
        self, request: SetParametersAtomically.Request, response: SetParametersAtomically.Response
    ) -> SetParametersAtomically.Response:
        response.result = await self._set_whole(request.parameters)
        return response

    async def _set_whole(self, messages: list[Any]) -> SetParametersResult:
        """Files are read, and places worked out, on a thread."""
        settings, parameters = self._settings, list(map(Parameter.from_parameter_msg, messages))
        deadline, drafted_from = time.monotonic() + MAX_READING, None
        while drafted_from is not settings.scenario:  # a satellite fix may change it meanwhile
            drafted_from = settings.scenario
            draft = background.begin(partial(settings.draft, parameters), _SLICE)
            while not draft.done():
                if time.monotonic() > deadline:
                    reason = f'reading it took longer than the limit of {MAX_READING} s'
                    return SetParametersResult(successful=False, reason=reason)
                await self._rest(_LOOK)
        return settings.commit(parameters, draft)

    async def _rest(self, seconds: float) -> None:
        self._rested = Future(executor=self._node.executor)
        self._timer.timer_period_ns = round(seconds * 1e9)
        self._timer.reset()
        await self._rested

    def _wake(self) -> None:
        self._timer.cancel()
        self._rested.set_result(None)
