"""The evader, a simulated vehicle, simulated pursuers and RViz."""

import os
import shutil

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch.events.process import ProcessExited
from launch_ros.actions import Node

from rlp_nav.settings import bringup, files

ARGUMENTS = {
    'scenario': ('', 'A parameter file, or the name of a shipped one. paper, without a mission.'),
    'vehicle': ('', 'A vehicle profile, which the scenario overrides.'),
    'mission_file': ('', 'A .plan, .waypoints, GeoJSON or KML file to fly.'),
    'sites_file': ('', 'A CSV, GeoJSON or KML file with more sites.'),
    'fence_file': ('', 'A file with a fence, obstacles or both.'),
    'serve_actions': ('', "true serves Nav2's navigation actions."),
    'knowledge_level': ('', "1, 2 or 3. Empty keeps the scenario's."),
    'boldness': ('', "From 0 to 1. Empty keeps the scenario's."),
    'max_delay': ('', "A share of the time to go round. Empty keeps the scenario's."),
    'watchdog_timeout': (
        '',
        "In seconds, or 0 for none. Empty takes the scenario's, or a default.",
    ),
    'clock_speed': ('', 'Run on a simulated clock, at up to this multiple of real time.'),
    'rviz': ('auto', 'true, false, or auto: if RViz and a display are there.'),
    'namespace': ('', 'For every node and topic.'),
}
PARAMETERS = (
    'knowledge_level',
    'boldness',
    'max_delay',
    'mission_file',
    'sites_file',
    'fence_file',
    'serve_actions',
)
_SURVIVED = ('evader_node', 'watchdog_node')


def end_if_closed(event: ProcessExited, _: LaunchContext) -> Shutdown | None:
    """Closing RViz ends the run. One that fails, as it does with no OpenGL, leaves it going."""
    return None if event.returncode else Shutdown(reason='RViz was closed')


def start(context: LaunchContext) -> list[Node]:
    given = context.launch_configurations
    changes = {name: given[name] for name in PARAMETERS}
    changes['sim.clock_speed'] = given['clock_speed']
    names = [str(files.find(given['vehicle'], 'vehicles'))] if given['vehicle'] else []
    names += filter(None, [given['scenario'] or ('' if given['mission_file'] else 'paper')])
    scenario = files.load_several(names, files.NODES, bringup.overrides(changes))
    scenario = scenario.changed(bringup.watchdog_timeout(scenario.given, given['watchdog_timeout']))
    common = {'namespace': given['namespace'], 'additional_env': bringup.localhost_only()}
    nodes = [
        Node(
            package='rlp_nav',
            executable=name,
            parameters=[values],
            output='screen',
            # The others go on without a killed evader or watchdog, to show what then happens.
            on_exit=None if name in _SURVIVED and scenario.watchdog_timeout else Shutdown(),
            **common,
        )
        for name, values in bringup.simulation(scenario).items()
    ]
    has_display = os.environ.get('DISPLAY') or os.environ.get('WAYLAND_DISPLAY')
    can_show = bool(has_display and shutil.which('rviz2'))
    if can_show if given['rviz'] == 'auto' else bringup.flag('rviz', given['rviz']):
        nodes.append(
            Node(
                package='rviz2',
                executable='rviz2',
                arguments=['-d', str(bringup.rviz_config(scenario))],
                parameters=[{'use_sim_time': scenario['sim.clock_speed'] > 0.0}],
                on_exit=end_if_closed,
                **common,
            )
        )
    return nodes


def generate_launch_description() -> LaunchDescription:
    arguments = [
        DeclareLaunchArgument(name, default_value=default, description=description)
        for name, (default, description) in ARGUMENTS.items()
    ]
    return LaunchDescription([*arguments, OpaqueFunction(function=start)])
