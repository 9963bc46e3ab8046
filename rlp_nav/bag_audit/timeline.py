"""The settings and the trip as they changed in flight."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from typing import Any, NamedTuple

from rlp_nav.bag_audit.records import Change
from rlp_nav.bag_audit.topics import nearest
from rlp_nav.messages import lists
from rlp_nav.messages.fields import planar
from rlp_nav.messages.packed import RefusedError
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import GOALS, SettingsError, Values, spec_of

_TOGETHER = 0.1  # s, within which the events of one file's parameters follow each other
_MISSION = ('waypoints', 'mission_file')


class Dispatch(NamedTuple):
    """A new trip, or with no `stops` an event that the time of the present one excludes."""

    time: float
    stops: tuple[complex, ...] | None = None
    is_whole: bool = True


class Timeline:
    """Begins from the settings that the audit was given. It follows what the node would accept.

    Attributes:
        times, scenarios: when the settings changed, and what they then were.
        notes: what could not be followed.
    """

    def __init__(self, scenario: Scenario, frame: str) -> None:
        self.times, self.scenarios = [-math.inf], [scenario]
        self.dispatches, self.notes = [Dispatch(-math.inf, _stops(scenario))], list[str]()
        self._frame, self._stops = frame, _stops(scenario)
        self._status: tuple[str | None, str | None] = 'IDLE', None
        self._waiting: Values = {}

    def at(self, time: float) -> Scenario:
        return self.scenarios[bisect_right(self.times, time) - 1]

    def usual(self, start: float, end: float) -> Scenario:
        """Return the settings that were in force for longest between two times."""
        edges = [min(max(time, start), end) for time in (*self.times, end)]
        return self.scenarios[max(range(len(self.times)), key=lambda k: edges[k + 1] - edges[k])]

    def follow(self, changes: list[Change], commands: str, first_command: float) -> None:
        """A node declares all its parameters as it starts, and those are no changes."""
        named = {one.content[0] for one in changes if one.part == 'diagnostics'}
        named = named or {one.content[0] for one in changes if one.part == 'parameter_events'}
        node = nearest([name for name in named if 'evader' in name] or named or [''], commands)
        own = [c for c in changes if not isinstance(c.content, tuple) or c.content[0] == node]
        events = [one.time for one in own if one.part == 'parameter_events']
        for change in own:
            try:
                if change.part == 'parameter_events':
                    self._gather(change.time >= first_command, *change.content[1:])
                    later = events[bisect_right(events, change.time) :][:1]
                    if not later or later[0] > change.time + _TOGETHER:
                        self._set_parameters(change.time)
                elif change.part == 'diagnostics':
                    self._note_status(change.time, *change.content[1:])
                elif change.part in lists.TYPES:
                    self._attach(change)
                else:
                    self._place(change.time, change.content)
            except (SettingsError, RefusedError) as error:
                note = f'a change on {change.part} was not followed: {error}'
                self.notes += [note] * (note not in self.notes)

    def _gather(self, has_begun: bool, new: Values, changed: Values) -> None:
        known = self.scenarios[-1].values
        self._waiting |= {name: new[name] for name in new if has_begun or name not in known}
        self._waiting |= changed

    def _set_parameters(self, time: float) -> None:
        before, waiting, self._waiting = self.scenarios[-1], self._waiting, {}
        changes = {n: v for n, v in waiting.items() if _is_live(n) and v != before.values.get(n)}
        halves = {
            name: value
            for pair in GOALS
            for name, value in changes.items()
            if name in pair and value is not None
            if any(changes.get(half, before[half]) is None for half in pair)
        }
        self._waiting = halves
        if changes := {name: changes[name] for name in changes.keys() - halves.keys()}:
            self._change(time, scenario := before.changed(changes))
            if any(changes.get(name) for name in _MISSION):
                self._dispatch(time, _stops(scenario))
            elif any(name in changes for pair in GOALS for name in pair):
                self._dispatch(time, (complex(*scenario.goal),) if scenario.goal else ())

    def _attach(self, change: Change) -> None:
        before = self.scenarios[-1]
        part = lists.part_of(change.part, change.content, before)
        if part is not None and part != before.attached.parts.get(change.part):
            self._change(change.time, scenario := before.attaching(change.part, part))
            if scenario.attached.mission is not before.attached.mission:
                self._dispatch(change.time, _stops(scenario))

    def _place(self, time: float, poses: Iterable[tuple[str, Any]]) -> None:
        frames = {frame.lstrip('/') for frame, _ in poses} - {'', self._frame}
        stops = tuple(planar(position) for _, position in poses)
        if all(math.isfinite(abs(stop)) for stop in stops):
            self._dispatch(time, () if frames else stops)
        if frames:
            raise SettingsError(f'it is in {frames.pop()}, and transforms are not read')

    def _note_status(self, time: float, state: str | None, goal: str | None) -> None:
        """Only this shows a pause, a cancel, a return home and the goal of an action."""
        (last_state, last_goal), self._status = self._status, (state, goal)
        if state == 'IDLE' != last_state:
            self.dispatches.append(Dispatch(time))
        if goal and goal != last_goal:
            end, tolerance = complex(*map(float, goal.split())), self.at(time)['goal_tolerance']
            if not self._stops or abs(end - self._stops[-1]) > tolerance:
                self._dispatch(time, (end,), is_whole=False)

    def _change(self, time: float, scenario: Scenario) -> None:
        self.times.append(max(time, self.times[-1]))
        self.scenarios.append(scenario)
        self.dispatches.append(Dispatch(time))

    def _dispatch(self, time: float, stops: tuple[complex, ...], is_whole: bool = True) -> None:
        if stops != self._stops:
            self._stops = stops
            self.dispatches.append(Dispatch(time, stops, is_whole))


def _stops(scenario: Scenario) -> tuple[complex, ...]:
    return tuple(complex(*stop) for stop in scenario.stops)


def _is_live(name: str) -> bool:
    try:
        return spec_of(name).live
    except SettingsError:
        return False
