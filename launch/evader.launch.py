"""The evader and its watchdog, for a real vehicle."""

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch_ros.actions import Node

from rlp_nav.settings import bringup, files, schema

ARGUMENTS = {
    'vehicle': 'A vehicle profile: a parameter file, or the name of a shipped one.',
    'params_file': 'Your sites and bounds. They override the profile.',
    'namespace': 'For the node and its topics.',
    'use_sim_time': 'Follow /clock.',
    'watchdog_timeout': "In seconds, or 0 for none. Empty takes the files', or a default.",
}
_TIME_TO_LEAVE = '300'  # s after Ctrl-C before it is killed, for leave_before_stop
PARAMETERS = (
    'knowledge_level',
    'boldness',
    'max_delay',
    'mission_file',
    'sites_file',
    'fence_file',
    'serve_actions',
    'skip_unreachable',
    'autostart',
    'filter_commands',
    'leave_before_stop',
    'frame',
    'odom_frame_override',
    'odom_topic',
    'pose_topic',
    'goal_topic',
    'detections_topic',
    'cmd_vel_topic',
    'cmd_vel_in_topic',
    'command_frame',
    'command_frame_id',
    'enable_stamped_cmd_vel',
)


def start(context: LaunchContext) -> list[Node]:
    given = context.launch_configurations
    kinds = {'vehicle': 'vehicles', 'params_file': 'scenarios'}
    paths = [files.find(given[name], kind) for name, kind in kinds.items() if given[name]]
    values = bringup.overrides({name: given[name] for name in PARAMETERS})
    if given['use_sim_time']:
        values['use_sim_time'] = bringup.flag('use_sim_time', given['use_sim_time'])
    nodes = bringup.vehicle(paths, values, given['namespace'], given['watchdog_timeout'])
    return [
        Node(
            package='rlp_nav',
            executable=name,
            name=name,
            namespace=given['namespace'],
            parameters=parameters,
            output='screen',
            sigterm_timeout=_TIME_TO_LEAVE,
        )
        for name, parameters in nodes
    ]


def generate_launch_description() -> LaunchDescription:
    described = ARGUMENTS | {name: schema.EVADER[name].description for name in PARAMETERS}
    arguments = [
        DeclareLaunchArgument(name, default_value='', description=description)
        for name, description in described.items()
    ]
    return LaunchDescription([*arguments, OpaqueFunction(function=start)])
