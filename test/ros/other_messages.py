"""The message types that have no wheel, with the fields that their packages give them."""

import fcntl
import importlib.util
import os
import sys

import message_types

FIELDS = {
    'mavros_msgs/State': (
        'std_msgs/Header header; bool connected; bool armed; bool guided; bool manual_input; '
        'string mode; uint8 system_status'
    ),
    'mavros_msgs/ExtendedState': 'std_msgs/Header header; uint8 vtol_state; uint8 landed_state',
    'mavros_msgs/PositionTarget': (
        'std_msgs/Header header; uint8 coordinate_frame; uint16 type_mask; '
        'geometry_msgs/Point position; geometry_msgs/Vector3 velocity; '
        'geometry_msgs/Vector3 acceleration_or_force; float32 yaw; float32 yaw_rate'
    ),
    'mavros_msgs/Waypoint': (
        'uint8 frame; uint16 command; bool is_current; bool autocontinue; float32 param1; '
        'float32 param2; float32 param3; float32 param4; float64 x_lat; float64 y_long; '
        'float64 z_alt'
    ),
    'mavros_msgs/WaypointList': 'uint16 current_seq; Waypoint[] waypoints',
    'ardupilot_msgs/Status': (
        'std_msgs/Header header; uint8 vehicle_type; bool armed; uint8 mode; bool flying; '
        'bool external_control; uint8[] failsafe'
    ),
    'radar_msgs/RadarTrack': (
        'unique_identifier_msgs/UUID uuid; geometry_msgs/Point position; '
        'geometry_msgs/Vector3 velocity; geometry_msgs/Vector3 acceleration; '
        'geometry_msgs/Vector3 size; uint16 classification; float32[6] position_covariance; '
        'float32[6] velocity_covariance; float32[6] acceleration_covariance; '
        'float32[6] size_covariance'
    ),
    'radar_msgs/RadarTracks': 'std_msgs/Header header; RadarTrack[] tracks',
    'tf2_msgs/TFMessage': 'geometry_msgs/TransformStamped[] transforms',
    'vision_msgs/BoundingBox3D': 'geometry_msgs/Pose center; geometry_msgs/Vector3 size',
    'vision_msgs/ObjectHypothesis': 'string class_id; float64 score',
    'vision_msgs/ObjectHypothesisWithPose': (
        'ObjectHypothesis hypothesis; geometry_msgs/PoseWithCovariance pose'
    ),
    'vision_msgs/Detection3D': (
        'std_msgs/Header header; ObjectHypothesisWithPose[] results; BoundingBox3D bbox; string id'
    ),
    'vision_msgs/Detection3DArray': 'std_msgs/Header header; Detection3D[] detections',
}


def nav2_fields(release):
    """Return Nav2's three actions in the form of Humble, Jazzy or Kilted."""
    pose, time = 'geometry_msgs/PoseStamped', 'builtin_interfaces/Duration'
    feedback = f'{pose} current_pose; {time} navigation_time; {time} estimated_time_remaining; '
    feedback += 'int16 number_of_recoveries; float32 distance_remaining'
    poses, statuses, loops = f'{pose}[] poses', '', 'uint32 number_of_loops; uint32 goal_index; '
    result = error = 'uint16 error_code; string error_msg'
    if release == 'humble':
        result, missed, loops, error, fields = 'std_msgs/Empty result', 'int32', '', '', {}
    elif release == 'jazzy':
        missed = 'MissedWaypoint'
        fields = {missed: f'uint32 index; {pose} goal; uint16 error_code'}
    else:
        missed, poses = 'WaypointStatus', 'nav_msgs/Goals poses'
        statuses = '; WaypointStatus[] waypoint_statuses'
        fields = {
            missed: f'uint8 waypoint_status; uint32 waypoint_index; {pose} waypoint_pose; {error}'
        }
    fields['NavigateToPose'] = f'{pose} pose; string behavior_tree; ---; {result}; ---; {feedback}'
    fields['NavigateThroughPoses'] = (
        f'{poses}; string behavior_tree; ---; {result}{statuses}; ---; '
        f'{feedback}; int16 number_of_poses_remaining{statuses}'
    )
    fields['FollowWaypoints'] = (
        f'{loops}{pose}[] poses; ---; {missed}[] missed_waypoints; {error}; ---; '
        'uint32 current_waypoint'
    )
    return {f'nav2_msgs/{name}': text for name, text in fields.items()}


# That of the wheels, unless the environment asks for another.
_RELEASE = 'kilted' if (message_types.ROS / 'share/nav_msgs/msg/Goals.msg').exists() else 'jazzy'
FIELDS |= nav2_fields(os.environ.get('RLP_NAV_NAV2_FORM', _RELEASE))


def load(package, folder):
    """Return a package's messages: the installed ones, or else ones built once for all workers.

    Return None under a sourced ROS that lacks it, since only the wheels' generators are known.
    """
    if importlib.util.find_spec(package) is None:
        if 'ROS_DISTRO' in os.environ and not (message_types.ROS / 'share/rosidl_adapter').exists():
            return None
        (folder := folder / f'built_{package}').mkdir(exist_ok=True)
        with (folder / 'lock').open('w') as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (folder / 'done').exists():
                own = {name: text for name, text in FIELDS.items() if name.startswith(package)}
                message_types.build(
                    folder, {n: text.replace('; ', '\n') for n, text in own.items()}
                )
                (folder / 'done').touch()
        sys.path.insert(0, str(folder))
    return importlib.import_module(f'{package}.{"action" if package == "nav2_msgs" else "msg"}')
