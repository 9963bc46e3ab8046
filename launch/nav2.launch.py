"""Nav2's navigation servers, with the evader as a filter on their commands."""

import os
from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch import LaunchContext, LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    GroupAction,
    IncludeLaunchDescription,
    OpaqueFunction,
)
from launch_ros.actions import Node, PushRosNamespace, SetRemap

from rlp_nav.settings import bringup, files, nav2

ARGUMENTS = {
    'params_file': 'Your sites and bounds.',
    'nav2_params_file': "Your Nav2 parameters. Empty takes nav2_bringup's.",
    'nav2_launch_file': "What starts Nav2's servers. Empty takes navigation_launch.py.",
    'namespace': 'For every node and topic, with tf in it too.',
    'use_sim_time': 'Follow /clock.',
    'watchdog_timeout': "In seconds, or 0 for none. Empty takes the file's, or a default.",
    'enable_stamped_cmd_vel': 'true from Kilted on, where Nav2 takes TwistStamped.',
}
_DRIVERS = ('controller_server', 'behavior_server', 'following_server')


def start(context: LaunchContext) -> list[GroupAction]:
    given = dict(context.launch_configurations)
    namespace = given['namespace'].strip('/')
    clock = {'use_sim_time': bringup.flag('use_sim_time', given['use_sim_time'] or 'false')}
    paths = [files.find('nav2_filter', 'vehicles'), nav2.shipped_file()]
    paths += [files.find(given['params_file'])] if given['params_file'] else []
    values = clock | bringup.overrides({'enable_stamped_cmd_vel': given['enable_stamped_cmd_vel']})
    ours = [
        Node(package='rlp_nav', executable=name, name=name, parameters=parameters, output='screen')
        for name, parameters in bringup.vehicle(paths, values, namespace, given['watchdog_timeout'])
    ]
    info = nav2.shipped(namespace)[nav2.INFO_SERVER]['ros__parameters']
    ours += [
        Node(
            package='nav2_map_server',
            executable=nav2.INFO_SERVER,
            name='range_filter_info_server',
            parameters=[info | clock],
        ),
        Node(
            package='nav2_lifecycle_manager',
            executable='lifecycle_manager',
            name='lifecycle_manager_range_filter',
            parameters=[{'autostart': True, 'node_names': ['range_filter_info_server']} | clock],
        ),
    ]
    own = _given_or_nav2s(given['nav2_params_file'], 'params/nav2_params.yaml')
    distribution = os.environ.get('ROS_DISTRO', '')
    # From 1.5, Nav2's file and any copy of it push the namespace again. An absolute one survives.
    may_push = distribution >= 'lyrical' or not given['nav2_launch_file']
    servers = IncludeLaunchDescription(
        str(_given_or_nav2s(given['nav2_launch_file'], 'launch/navigation_launch.py')),
        launch_arguments={
            'params_file': str(nav2.merged_file(own, namespace, distribution)),
            'namespace': f'/{namespace}' if namespace and may_push else namespace,
            'use_sim_time': str(clock['use_sim_time']).lower(),
        }.items(),
    )
    # These come before Nav2's own remaps, and the first rule that fits a name wins.
    remaps = [SetRemap(f'{node}:cmd_vel', 'cmd_vel_in') for node in _DRIVERS]
    pushed = [PushRosNamespace(namespace)] if namespace else []
    return [GroupAction([*pushed, *ours, *remaps, servers])]


def _given_or_nav2s(given: str, default: str) -> Path:
    if given:
        return Path(given).expanduser().resolve()
    return Path(get_package_share_directory('nav2_bringup'), default)


def generate_launch_description() -> LaunchDescription:
    arguments = [
        DeclareLaunchArgument(name, default_value='', description=description)
        for name, description in ARGUMENTS.items()
    ]
    return LaunchDescription([*arguments, OpaqueFunction(function=start)])
