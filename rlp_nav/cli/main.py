"""Arguments, and errors as one line."""

import argparse
import importlib
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from rlp_nav import __version__
from rlp_nav.settings.schema import SettingsError

_EXTRAS = {
    'rclpy': 'source ROS 2, or install the [ros] extra',
    'rosbags': 'install the [bags] extra',
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. The exit status is 1 for a failed run, and 2 for bad input."""
    options = _parser().parse_args(arguments)
    # Imported on demand, so that `simulate` needs no ROS.
    try:
        return int(importlib.import_module(f'rlp_nav.cli.{options.command}').run(options))
    except ModuleNotFoundError as error:
        if (package := (error.name or '').partition('.')[0]) not in _EXTRAS:
            raise
        print(f'rlp_nav: no {package}: {_EXTRAS[package]}', file=sys.stderr)
    except (SettingsError, OSError) as error:
        print(f'rlp_nav: {error}', file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2


def _at_least_one(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f'must be a whole number of at least 1, not {text}')
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser('rlp_nav', description='Navigate past range-limited pursuers.')
    parser.add_argument('--version', action='version', version=f'rlp_nav {__version__}')
    commands = parser.add_subparsers(dest='command', required=True)

    plan = commands.add_parser('plan', help='say what a trip or a mission will take')
    plan.add_argument('--plot', type=Path, metavar='FILE', help='a figure of the route')
    plan.add_argument('--geojson', type=Path, metavar='FILE', help='the route, for a map')

    simulate = commands.add_parser('simulate', help='fly a scenario without ROS')
    simulate.add_argument('--level', type=int, choices=(1, 2, 3), help='fly only this level')
    simulate.add_argument('--plot', type=Path, metavar='FILE', help='a figure, or a .gif animation')
    simulate.add_argument('--csv', type=Path, metavar='FILE', help='the trajectory of each run')

    campaign = commands.add_parser('campaign', help='fly your scene, or random ones, under fire')
    campaign.add_argument('--runs', type=_at_least_one, default=1000, help='default: 1000')
    campaign.add_argument('--seed', type=int, default=0, help='default: 0')
    campaign.add_argument('--jobs', type=_at_least_one, help='processes; default: one a core')
    campaign.add_argument(
        '--failures',
        type=Path,
        default=Path('failures'),
        metavar='FOLDER',
        help='default: failures',
    )

    demo = commands.add_parser('demo', help='run the ROS 2 nodes, without ros2 launch')
    demo.add_argument(
        '--plot', type=Path, default=Path('demo.png'), metavar='FILE', help='default: demo.png'
    )
    for command in (plan, demo):
        command.add_argument('--level', type=int, choices=(1, 2, 3), help="default: the scenario's")
    for command in (plan, simulate):
        command.add_argument('--json', action='store_true', help='print JSON instead of a table')
    for command in (plan, simulate, campaign, demo):
        _add_scene(command)
    _add_audit(commands.add_parser('audit', help='advise and check bounds from a ROS 2 bag'))
    return parser


def _add_scene(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        'params', nargs='*', help='parameter files, or names of shipped ones, such as paper'
    )
    command.add_argument('--vehicle', metavar='PROFILE', help='read before those')
    command.add_argument(
        '--mission', metavar='FILE', help='a .plan, .waypoints, GeoJSON or KML file'
    )
    command.add_argument('--sites', metavar='FILE', help='a CSV, GeoJSON or KML file')
    command.add_argument('--fence', metavar='FILE', help='a fence, obstacles or both')
    command.add_argument(
        '-p',
        dest='rules',
        action='append',
        default=[],
        metavar='NAME:=VALUE',
        help='a parameter, which wins over every file',
    )
    command.add_argument(
        '--boldness', type=float, metavar='B', help="from 0 to 1; default: the scenario's"
    )
    command.add_argument(
        '--max-delay', type=float, metavar='SHARE', help="over going round; default: the scenario's"
    )
    command.add_argument(
        '--wind',
        type=float,
        nargs=2,
        metavar=('SPEED', 'FROM'),
        help='m/s, and the bearing that it blows from, in degrees',
    )


def _add_audit(audit: argparse.ArgumentParser) -> None:
    audit.add_argument('bag', type=Path, help='a folder, or an .mcap or .db3 file')
    audit.add_argument('params', nargs='*', help='the profile and the parameter files that flew')
    audit.add_argument('--json', action='store_true', help='print JSON instead of YAML')
    audit.add_argument('--plot', type=Path, metavar='FILE', help='the flight, and its error')
    for flag, default in (('--start', 0.0), ('--end', math.inf)):
        audit.add_argument(
            flag, type=float, default=default, metavar='S', help='seconds into the bag'
        )
    for part in ('odom', 'cmd-vel', 'launches', 'tracks', 'heartbeat', 'scans', 'wind'):
        audit.add_argument(f'--{part}', metavar='TOPIC', help='if it is not found, or is ambiguous')
