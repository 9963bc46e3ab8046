"""Makes an evader from a scenario, and changes it in flight to follow another."""

from dataclasses import asdict

from rlp_nav.core.live import LiveEvader
from rlp_nav.settings.climbs import climb_times
from rlp_nav.settings.scenario import Scenario
from rlp_nav.settings.schema import SettingsError


def evader_of(scenario: Scenario) -> LiveEvader:
    evader = LiveEvader(scenario.vehicle, scenario.sites.values(), **asdict(scenario.tuning))
    evader.set_polygons(scenario.fence, scenario.obstacles.values())
    evader.odom_timeout = scenario['odom_timeout']
    evader.set_steady_wind(scenario.wind)
    if scenario.watchdog_timeout:
        evader.allow_for_watchdog(scenario.watchdog_timeout)
    if scenario['command_frame'] == 'body':
        evader.command_in_body_frame()
    if scenario.waypoints:
        waits = climb_times(scenario.waypoints, scenario.heights, scenario)
        evader.set_mission(scenario.waypoints, waits=waits)
        evader.skip_unreachable(scenario['skip_unreachable'])
    elif scenario.goal is not None:
        evader.set_goal(*scenario.goal)
    return evader


def check_change(before: Scenario, after: Scenario) -> None:
    """Refuse a change that would take a site or the fence off the map, for want of a fix."""
    for name in after.unplaced:
        if name.removeprefix('sites.') in before.sites or (name == 'geo_fence' and before.fence):
            raise SettingsError(f'{name} cannot be given in degrees before a satellite fix')


def apply_change(evader: LiveEvader, before: Scenario, after: Scenario) -> None:
    if after.sites != before.sites:
        evader.set_sites(after.sites.values(), keep_revealed=True)
    if (after.fence, after.obstacles) != (before.fence, before.obstacles):
        evader.set_polygons(after.fence, after.obstacles.values())
    evader.retune(after.vehicle, after.tuning)
    evader.set_steady_wind(after.wind)
    evader.odom_timeout = after['odom_timeout']
