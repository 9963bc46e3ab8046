"""The scenario that a command's arguments give, and the notes that go with it."""

import argparse
import cmath
import math
import sys
from collections.abc import Sequence

from rlp_nav.core.model import site_radius
from rlp_nav.settings import bringup, files, saving, sections
from rlp_nav.settings.notes import flight_time_caution, notes_on
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import FILES, SettingsError, Values

_FILES = ('mission', 'sites', 'fence')
_MISSIONS = ('.plan', '.waypoints', '.geojson', '.csv', '.kml', '.kmz', '.fen', '.poly')
_ROUNDING = 1e-6  # m
_NO_VEHICLE = 'no vehicle is given, so it is an ideal one at 1 m/s: see --vehicle'
_PARAMETERS = {'level': 'knowledge_level', 'boldness': 'boldness', 'max_delay': 'max_delay'}


def load(
    options: argparse.Namespace, names: Sequence[str], readers: Sequence[str] = files.NODES
) -> Scenario:
    """Read the profile, then the named files, and then the flags."""
    for name in names:
        if name.lower().endswith(_MISSIONS):
            raise SettingsError(
                f'{name} is no parameter file: give it as --mission, --sites or --fence'
            )
    profile = [str(files.find(options.vehicle, 'vehicles'))] if options.vehicle else []
    flags = bringup.overrides({f'{part}_file': vars(options)[part] for part in _FILES})
    for flag, name in _PARAMETERS.items():
        if (value := getattr(options, flag, None)) is not None:
            flags[name] = value
    names, rules = [*profile, *names], given_by_rules(options)
    scenario = files.load_several(names, readers, rules | flags)
    scenario.check_placed()
    outputs = (vars(options).get(flag) for flag in ('plot', 'geojson', 'csv'))
    saving.check_apart(outputs, files.sources(names, scenario.values))
    scenario = _in_wind(scenario, *options.wind) if options.wind else scenario
    for name, value in rules.items():
        if (used := scenario.given.get(name)) != value:
            print(f'rlp_nav: note: {name} is {used}, from a flag, and not {value}', file=sys.stderr)
    return scenario


def given_by_rules(options: argparse.Namespace) -> Values:
    rules = {n: v for rule in options.rules for n, v in sections.of_rule(rule).values.items()}
    return rules | bringup.overrides({name: rules.get(name, '') for name in FILES})


def _in_wind(scenario: Scenario, speed: float, bearing: float) -> Scenario:
    """Return the scenario in a wind that the evader is told of, and that really blows."""
    if not (0.0 <= speed < math.inf and abs(bearing) <= 360.0):
        raise SettingsError(
            '--wind takes a speed of at least 0, and a bearing of up to 360 degrees'
        )
    heading = -0.5 * math.pi - math.radians(bearing) - scenario['geo_origin.yaw']
    wind = cmath.rect(speed, heading)
    true = {'sim.wind.speed': speed, 'sim.wind.heading': heading, 'sim.wind.kind': 'steady'}
    return scenario.changed({'wind.x': wind.real, 'wind.y': wind.imag} | true)


def bad_start(scenario: Scenario) -> str:
    """Say so if the vehicle starts inside a range."""
    for name, site in scenario.sites.items():
        if abs(scenario.start - complex(site.x, site.y)) < site_radius(site) - _ROUNDING:
            return f'the start is inside the range of {name}, so nothing is promised'
    return ''


def show_notes(scenario: Scenario, *more: str) -> None:
    notes = [*notes_on(scenario), *more, flight_time_caution(scenario), bad_start(scenario)]
    if scenario['mission_file'] and not any(name[:8] == 'vehicle.' for name in scenario.given):
        notes.append(_NO_VEHICLE)
    for note in filter(None, notes if scenario.sites else [*notes, 'there are no sites']):
        print(f'rlp_nav: note: {note}', file=sys.stderr)
