"""A set_parameters service that lets ticks through, however many values one request holds."""

import time

from rcl_interfaces.srv import SetParameters
from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import qos_profile_parameters
from rclpy.task import Future

_SLICE = 0.003  # s of work, and then of rest


class SlicedParameterService:
    """Takes the place of rclpy's own, which sets them all in one callback."""

    def __init__(self, node: Node) -> None:
        self._node, name = node, f'{node.get_name()}/set_parameters'
        for service in list(node.services):
            if service.srv_type is SetParameters:
                node.destroy_service(service)
        self._timer = node.create_timer(
            _SLICE, self._wake, clock=Clock(clock_type=ClockType.STEADY_TIME)
        )
        self._timer.cancel()
        # A request that is resting holds up its own group, and so only later requests.
        group = MutuallyExclusiveCallbackGroup()
        node.create_service(
            SetParameters, name, self._set, qos_profile=qos_profile_parameters, callback_group=group
        )

    async def _set(
        self, request: SetParameters.Request, response: SetParameters.Response
    ) -> SetParameters.Response:
        rest_at = time.monotonic() + _SLICE
        for message in request.parameters:
            if time.monotonic() > rest_at:
                await self._rest()
                rest_at = time.monotonic() + _SLICE
            parameter = Parameter.from_parameter_msg(message)
            response.results.append(self._node.set_parameters_atomically([parameter]))
        return response

    async def _rest(self) -> None:
        self._rested = Future(executor=self._node.executor)
        self._timer.reset()
        await self._rested

    def _wake(self) -> None:
        self._timer.cancel()
        self._rested.set_result(None)
