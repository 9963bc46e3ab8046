"""A node's parameters: read, checked and declared at start-up, and changed whole afterwards."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Future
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

from rlp_nav.settings import precedence, sections
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GOALS, SIM, SettingsError, Spec, Values, is_ros_own, spec_of

_DESCRIBED_AT_ONCE = 100  # so that no tick waits

Source = Path | str
"""A parameter file, or a rule as `-p` takes it."""

OnChange = Callable[[Scenario, Values], None]
"""Takes the new scenario, and the parameters that were set."""


def read_scenario(
    node: Node, sources: Sequence[Source], others: Sequence[str] = ()
) -> tuple[Scenario, precedence.Reading]:
    """Read what is given to this node, and to `others` in its namespace. Set its clock by that."""
    found = [section for source in sources for section in _sections(source)]
    # rclpy has no public list of the overrides that it was constructed with.
    overrides = node._parameter_overrides
    found.append(sections.Section('/**', '', {n: p.value for n, p in overrides.items()}))
    reading = precedence.resolve(found, [*others, node.get_name()], node.get_namespace())
    for name in filter(is_ros_own, given := reading.values):
        overrides[name] = Parameter(name, value=given[name])
    _check_topics(node, scenario := Scenario(given))
    if type(use_sim_time := given.get('use_sim_time', False)) is not bool:
        raise SettingsError(f'use_sim_time must be true or false, not {use_sim_time!r}')
    node.set_parameters([Parameter('use_sim_time', value=use_sim_time)])
    return scenario, reading


class Parameters:
    """Holds `scenario`. Raises SettingsError for a bad one, and has `warnings` of lost sites.

    A node with `on_change` is the evader. It must allow undeclared parameters, so that sites can
    be added. The others are simulators, whose parameters are all fixed.
    """

    def __init__(
        self, node: Node, sources: Sequence[Source], on_change: OnChange | None = None
    ) -> None:
        self._node = node
        self._on_change = on_change
        self._undescribed: set[str] = set()
        self._outdated: set[str] = set()
        self._half_goal: Values = {}
        self._draft: Future[Scenario] | None = None
        self.scenario, reading = read_scenario(node, sources)
        self.warnings = reading.warnings
        if reading.shared and on_change:
            node.get_logger().info(f'taken to be for other nodes: {", ".join(reading.shared)}')
        for note in reading.overridden.values() if on_change else ():
            node.get_logger().warning(note)
        declarations = [
            (name, value, self._descriptor(name))
            for name, value in self.scenario.values.items()
            if on_change is None or name not in SIM
        ]
        node.declare_parameters('', declarations, ignore_override=True)
        node.add_on_set_parameters_callback(self._change)

    def describe_new(self) -> None:
        """Give added parameters their descriptors, which cannot be done while they are set."""
        for _ in range(min(len(self._undescribed), _DESCRIBED_AT_ONCE)):
            name = self._undescribed.pop()
            self._node.set_descriptor(name, self._descriptor(name))
        for _ in range(min(len(self._outdated), _DESCRIBED_AT_ONCE)):
            if (
                name := self._outdated.pop()
            ) not in self.scenario.given and self._node.has_parameter(name):
                self._node.undeclare_parameter(name)

    def draft(self, parameters: list[Parameter]) -> Scenario:
        """Return what these would make of the scenario. It changes nothing, so any thread may."""
        for name in (changes := _changes(parameters)):
            if not (spec_of(name).live and self._on_change):
                raise SettingsError(f'{name} can only be set at start-up')
        return self.scenario.changed(self._whole_goals(changes))

    def commit(self, parameters: list[Parameter], draft: Future[Scenario]) -> SetParametersResult:
        """Set them all or none, given their finished `draft`."""
        self._draft = draft
        try:
            return self._node.set_parameters_atomically(parameters)
        finally:
            self._draft = None

    def _change(self, parameters: list[Parameter]) -> SetParametersResult:
        changes = _changes(parameters)
        try:
            scenario = self._draft.result() if self._draft else self.draft(parameters)
            if self._on_change is not None and changes:
                self._on_change(scenario, changes)
        except ValueError as error:
            return SetParametersResult(successful=False, reason=str(error))
        self._undescribed |= {name for name in changes if not self._node.has_parameter(name)}
        halves = [name for pair in GOALS for name in pair if scenario[name] is None]
        given = self._half_goal | changes
        self._half_goal = {name: given[name] for name in halves if given.get(name) is not None}
        if 'sites_file' in changes:  # the old file's sites are no longer true of the node
            self._outdated |= self.scenario.attached.site_values.keys() - scenario.given.keys()
        self.scenario = scenario
        return SetParametersResult(successful=True)

    def _whole_goals(self, changes: Values) -> Values:
        """Return `changes` with half a goal held back until the other half has come."""
        changes = dict(changes)
        for pair, other in (GOALS, GOALS[::-1]):
            if not any(changes.get(name) is not None for name in pair):
                changes |= dict.fromkeys(pair) if changes.keys() & pair else {}
                continue
            known = {name: self.scenario[name] for name in pair} | self._half_goal | changes
            if any(known[name] is None for name in pair):
                for name in changes.keys() & pair:
                    spec_of(name).convert(name, changes.pop(name))
            else:
                changes |= {name: known[name] for name in pair}
                changes |= {name: changes.get(name) for name in other}
        return changes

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


def _changes(parameters: list[Parameter]) -> Values:
    return {p.name: p.value for p in parameters if not is_ros_own(p.name)}


def _check_topics(node: Node, scenario: Scenario) -> None:
    for name, topic in scenario.values.items():
        if not name.endswith('_topic') or topic == spec_of(name).default:
            continue
        try:
            validate_topic_name(topic)
            node.resolve_topic_name(topic)
        except (InvalidTopicNameException, ValueError, RuntimeError):
            raise SettingsError(f'{name} is no topic name: {topic!r}') from None


def _sections(source: Source) -> list[sections.Section]:
    return sections.of_file(source) if isinstance(source, Path) else [sections.of_rule(source)]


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
