"""A node's parameters: read, checked and declared at start-up, and changed whole afterwards."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

from rcl_interfaces.msg import (
    FloatingPointRange,
    IntegerRange,
    ParameterDescriptor,
    SetParametersResult,
)
from rclpy.exceptions import InvalidTopicNameException
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.validate_topic_name import validate_topic_name

from rlp_nav.settings import files
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SIM, SettingsError, Spec, Values, is_ros_own, spec_of

OnChange = Callable[[Scenario, Values], None]
"""Takes the new scenario, and the parameters that were set."""


class Parameters:
    """Holds `scenario`. Raises SettingsError for a bad one.

    A node with `on_change` is the evader. It must allow undeclared parameters, so that sites can
    be added. The others are simulators, whose parameters are all fixed.
    """

    def __init__(
        self, node: Node, paths: Sequence[Path], on_change: OnChange | None = None
    ) -> None:
        self._node = node
        self._on_change = on_change
        self._undescribed: set[str] = set()
        given: Values = {}
        for path in paths:
            given |= files.read(path, [node.get_name()], node.get_namespace())
        # Only this shows a misspelt key: rclpy has no public list of the undeclared overrides.
        given |= {name: override.value for name, override in node._parameter_overrides.items()}
        self.scenario = Scenario(given)
        self._check_topics()

        if type(use_sim_time := given.get('use_sim_time', False)) is not bool:
            raise SettingsError(f'use_sim_time must be true or false, not {use_sim_time!r}')
        node.set_parameters([Parameter('use_sim_time', value=use_sim_time)])
        declarations = [
            (name, value, self._descriptor(name))
            for name, value in self.scenario.values.items()
            if on_change is None or name not in SIM
        ]
        node.declare_parameters('', declarations, ignore_override=True)
        node.add_on_set_parameters_callback(self._change)

    def describe_new(self) -> None:
        """Give added parameters their descriptors, which cannot be done while they are set."""
        while self._undescribed:
            name = self._undescribed.pop()
            self._node.set_descriptor(name, self._descriptor(name))

    def _check_topics(self) -> None:
        for name in ('odom_topic', 'pose_topic', 'goal_topic', 'cmd_vel_topic'):
            try:
                validate_topic_name(self.scenario[name])
                self._node.resolve_topic_name(self.scenario[name])
            except (InvalidTopicNameException, ValueError, RuntimeError):
                raise SettingsError(f'{name} is no topic name: {self.scenario[name]!r}') from None

    def _change(self, parameters: list[Parameter]) -> SetParametersResult:
        changes = {p.name: p.value for p in parameters if not is_ros_own(p.name)}
        try:
            for name in changes:
                if not (spec_of(name).live and self._on_change):
                    raise SettingsError(f'{name} can only be set at start-up')
            scenario = self.scenario.changed(changes)
        except SettingsError as error:
            return SetParametersResult(successful=False, reason=str(error))
        self._undescribed |= {name for name in changes if not self._node.has_parameter(name)}
        if self._on_change is not None and scenario.values != self.scenario.values:
            self._on_change(scenario, changes)
        self.scenario = scenario
        return SetParametersResult(successful=True)

    def _descriptor(self, name: str) -> ParameterDescriptor:
        spec = spec_of(name)
        descriptor = ParameterDescriptor(
            description=spec.description + (f' [{spec.unit}]' if spec.unit else ''),
            additional_constraints=spec.range,
            read_only=not (spec.live and self._on_change),
            dynamic_typing=True,  # so that 50 is as good as 50.0
        )
        _add_range(descriptor, spec)
        return descriptor


def _add_range(descriptor: ParameterDescriptor, spec: Spec) -> None:
    least = max(spec.least, spec.above)
    if spec.kind is float and least > -math.inf:
        descriptor.floating_point_range = [
            FloatingPointRange(from_value=float(least), to_value=float(spec.most))
        ]
    elif spec.kind is int:
        lowest, highest = (
            (spec.choices[0], spec.choices[-1]) if spec.choices else (least, 2**63 - 1)
        )
        descriptor.integer_range = [IntegerRange(from_value=int(lowest), to_value=highest)]
