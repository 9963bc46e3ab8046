"""`rlp_nav plan`: what each leg of a mission will take, before it is flown."""

import argparse
import json
import math
from typing import Any

from rlp_nav.cli import inputs, map_file
from rlp_nav.core.model import Plan
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError

_TIMES = ('duration', 'keep_out_duration', 'worst_duration', 'time_in_range')
_COLUMNS = '{:<10}{:>15}{:>17}{:>14}{:>16}  {}'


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
    start = scenario.start
    plan = scenario.evader().plan(start.real, start.imag, scenario['sim.start.yaw'])
    if options.json:
        legs = [_fields(leg) | _waypoint(leg, scenario) for leg in plan.legs]
        print(json.dumps(_fields(plan) | {'legs': legs, 'notes': scenario.notes}, indent=2))
    else:
        print(_table(plan, scenario))
    if options.geojson:
        map_file.save(options.geojson, scenario, [(leg, _fields(leg)) for leg in plan.legs])
    if options.plot:
        figure.save_plan(options.plot, scenario, plan)
    inputs.show_notes(scenario)
    return int(bool(inputs.bad_start(scenario)) or not all(leg.path for leg in plan.legs))


def _fields(plan: Plan) -> dict[str, Any]:
    """JSON has no infinity, so a time that nothing bounds is null."""
    times = {name: getattr(plan, name) for name in _TIMES}
    rounded = {name: round(time, 3) if time < math.inf else None for name, time in times.items()}
    return rounded | {'reason': plan.reason}


def _waypoint(leg: Plan, scenario: Scenario) -> dict[str, Any]:
    (x, y), heights = scenario.stops[leg.waypoint], scenario.heights
    place = {'x': round(x, 3) + 0.0, 'y': round(y, 3) + 0.0}
    return {
        'waypoint': leg.waypoint + 1,
        **place,
        'height': heights[leg.waypoint] if heights else None,
    }


def _table(plan: Plan, scenario: Scenario) -> str:
    def row(name: object, part: Plan, remark: str) -> str:
        times = (getattr(part, time) if part.path else math.inf for time in _TIMES)
        cells = (f'{time:.1f}' if time < math.inf else '-' for time in times)
        return _COLUMNS.format(name, *cells, remark).rstrip()

    titles = 'no launch [s]', 'going round [s]', 'at worst [s]', 'in a range [s]'
    lines = [_COLUMNS.format('waypoint', *titles, '').rstrip()]
    listed = [] if scenario['waypoints'] else scenario.attached.mission.waypoints
    for leg in plan.legs:
        remark = leg.reason and f'{"no deadline" if leg.path else "UNREACHABLE"}: {leg.reason}'
        label = listed[leg.waypoint].label if listed else ''
        remark += f' ({label})' if remark and label else label
        lines.append(row(leg.waypoint + 1, leg, remark))
    hint = '' if plan.path or not scenario.waypoints else 'it would wait: see skip_unreachable'
    return '\n'.join([*lines, row('in all', plan, hint)])
