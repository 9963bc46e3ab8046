"""`rlp_nav plan`: what each leg of a mission will take, before it is flown."""

import argparse
import json
import math
from typing import Any

from rlp_nav.cli import inputs, map_file
from rlp_nav.core.model import Plan
from rlp_nav.settings.notes import notes_on
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError
from rlp_nav.settings.world import true_wind
from rlp_nav.sim.engagement import briefed

_TIMES = ('duration', 'keep_out_duration', 'worst_duration', 'time_in_range')
_SHOWN = ('duration', 'level_1_duration', 'saving', 'time_in_range', *_TIMES[1:3])
_HEADER = (
    '          ------------ forecast, with no launch ------------  ------ bound, at most ------\n'
    'waypoint     trip [s]   level 1 [s]   saving   in a range [s]  going round [s]  arrival [s]'
)
_SAME_WIND = 0.01  # of the speed
_COLUMNS = '{:<10}{:>11}{:>14}{:>9}{:>17}{:>17}{:>13}  {}'


def run(options: argparse.Namespace) -> int:
    scenario = inputs.load(options, options.params)
    if scenario['mission_file'] and not scenario.stops:
        raise SettingsError(f'{scenario["mission_file"]} has a fence but no waypoint: give a goal')
    if not scenario.stops:
        raise SettingsError('there is nowhere to go: give --mission, waypoints or a goal')
    if options.geojson and scenario.anchor is None:
        raise SettingsError('--geojson needs geo_origin, or a mission file, to place the route')
    if options.plot:
        from rlp_nav.cli import figure  # matplotlib is slow to load

        figure.check_path(options.plot)
    plan = _rehearsed(scenario)
    is_round = scenario.tuning.level == 1
    rival = plan if is_round else _rehearsed(scenario.changed({'knowledge_level': 1}))
    # A leg is compared only if it has the same ends at level 1, where more may be out of reach.
    is_alike = [bool(leg.path) for leg in plan.legs] == [bool(leg.path) for leg in rival.legs]
    parts = zip((*plan.legs, plan), (*rival.legs, rival), strict=True)
    *legs, whole = [
        _fields(part, other.duration if is_alike else math.inf) for part, other in parts
    ]
    wind = _wind_notes(scenario)
    if options.json:
        listed = [row | _waypoint(leg, scenario) for leg, row in zip(plan.legs, legs, strict=True)]
        print(json.dumps(whole | {'legs': listed, 'notes': [*notes_on(scenario), *wind]}, indent=2))
    else:
        print(_table(plan, [*legs, whole], scenario))
    if options.geojson:
        map_file.save(options.geojson, scenario, list(zip(plan.legs, legs, strict=True)))
    if options.plot:
        figure.save_plan(options.plot, scenario, plan)
    inputs.show_notes(scenario, *wind)
    return int(bool(inputs.bad_start(scenario)) or not all(leg.path for leg in plan.legs))


def _rehearsed(scenario: Scenario) -> Plan:
    start = scenario.start
    return briefed(scenario).plan(start.real, start.imag, scenario['sim.start.yaw'])


def _wind_notes(scenario: Scenario) -> list[str]:
    true, told, vehicle = true_wind(scenario), scenario.wind, scenario.vehicle
    if told is not None and abs(true - told) > _SAME_WIND * vehicle.speed:
        return ['sim.wind is not the wind that the evader is told of, which these times are for']
    if told is not None or (scenario['wind_topic'] and 'sim.wind.speed' in scenario.given):
        return []
    if true:
        return [
            f'the forecast is for still air, but sim.wind blows at {abs(true):g} m/s: see --wind'
        ]
    return ['no wind is given, so the bounds are for all of drift: see --wind'] * (
        vehicle.gust < vehicle.drift
    )


def _fields(plan: Plan, at_level_1: float) -> dict[str, Any]:
    """JSON has no infinity, so a time that nothing bounds is null."""
    times = {name: getattr(plan, name) for name in _TIMES} | {'level_1_duration': at_level_1}
    rounded = {name: round(time, 3) if time < math.inf else None for name, time in times.items()}
    saving = 1.0 - plan.duration / at_level_1 if 0.0 < at_level_1 < math.inf else math.inf
    return rounded | {
        'saving': round(saving, 3) + 0.0 if abs(saving) < math.inf else None,
        'reason': plan.reason,
    }


def _waypoint(leg: Plan, scenario: Scenario) -> dict[str, Any]:
    (x, y), heights = scenario.stops[leg.waypoint], scenario.heights
    place = {'x': round(x, 3) + 0.0, 'y': round(y, 3) + 0.0}
    return {
        'waypoint': leg.waypoint + 1,
        **place,
        'height': heights[leg.waypoint] if heights else None,
    }


def _table(plan: Plan, rows: list[dict[str, Any]], scenario: Scenario) -> str:
    def row(name: object, part: Plan, fields: dict[str, Any], remark: str) -> str:
        cells = [
            '-'
            if fields[key] is None or not part.path
            else format(fields[key], '.1%' if key == 'saving' else '.1f')
            for key in _SHOWN
        ]
        return _COLUMNS.format(name, *cells, remark).rstrip()

    lines = [_HEADER]
    listed = [] if scenario['waypoints'] else scenario.attached.mission.waypoints
    for leg, fields in zip(plan.legs, rows, strict=False):
        remark = leg.reason and f'{"no deadline" if leg.path else "UNREACHABLE"}: {leg.reason}'
        label = listed[leg.waypoint].label if listed else ''
        remark += f' ({label})' if remark and label else label
        lines.append(row(leg.waypoint + 1, leg, fields, remark))
    hint = '' if plan.path or not scenario.waypoints else 'it would wait: see skip_unreachable'
    return '\n'.join([*lines, row('in all', plan, rows[-1], hint)])
