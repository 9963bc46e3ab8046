"""Writes bags of simulated flights."""

import cmath
import json
import math
from dataclasses import dataclass, field

import numpy as np
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from rlp_nav.cli.main import main
from rlp_nav.settings import files
from rlp_nav.sim.vehicle import SimulatedVehicle

EPOCH = 1.8e9
STORE = get_typestore(Stores.ROS2_HUMBLE)
STORE.register(get_types_from_msg('bool armed\nstring mode', 'mavros_msgs/msg/State'))


def make(name, *fields):
    package, _, kind = name.partition('/')
    return STORE.types[f'{package}/msg/{kind}'](*fields)


def header(time, frame='map'):
    seconds, nanoseconds = divmod(round((EPOCH + time) * 1e6) * 1000, 10**9)
    return make('std_msgs/Header', make('builtin_interfaces/Time', seconds, nanoseconds), frame)


def vector(value, kind='Vector3', z=0.0):
    return make(f'geometry_msgs/{kind}', float(value.real), float(value.imag), float(z))


def twist(velocity=0j, turn_rate=0.0):
    return make('geometry_msgs/Twist', vector(velocity), vector(0j, z=turn_rate))


def quaternion(yaw):
    return make('geometry_msgs/Quaternion', 0.0, 0.0, math.sin(yaw / 2), math.cos(yaw / 2))


def odometry(time, point, yaw=0.0, name='base_link', error=0.0):
    covariance = np.zeros(36)
    covariance[[0, 7]] = (error / 3.0) ** 2
    pose = make('geometry_msgs/Pose', vector(point, 'Point'), quaternion(yaw))
    pose = make('geometry_msgs/PoseWithCovariance', pose, covariance)
    empty = make('geometry_msgs/TwistWithCovariance', twist(), np.zeros(36))
    return make('nav_msgs/Odometry', header(time), name, pose, empty)


@dataclass
class Recording:
    messages: list = field(default_factory=list)

    def add(self, time, topic, message):
        self.messages.append((time, topic, message))

    def launch(self, name, time, point, delay):
        where = make('geometry_msgs/Transform', vector(point), quaternion(0.0))
        message = make('geometry_msgs/TransformStamped', header(time), name, where)
        self.add(time + delay, '/pursuers/launches', message)

    def drop(self, topic, start, end):
        self.messages = [m for m in self.messages if m[1] != topic or not start < m[0] < end]

    def fly(self, scene, orders, seconds_each, frame='world'):
        """Fly each (heading, speed, turn rate) in turn, as a step."""
        vehicle, period = SimulatedVehicle(scene), scene.tuning.period
        for tick in range(len(orders) * (ticks := round(seconds_each / period))):
            (heading, speed, turn_rate), time = orders[tick // ticks], tick * period
            velocity = cmath.rect(speed, {'world': heading, 'body': heading - 1.0}.get(frame, 0.0))
            self.add(time, '/cmd_vel', twist(velocity, turn_rate))
            yaw = 1.0 if frame == 'body' else vehicle.yaw
            self.add(time + 0.002, '/odom', odometry(time, vehicle.sense(), yaw))
            vehicle.advance(heading, speed, turn_rate, period)
        return self

    def write(self, path, storage='SQLITE3'):
        with Writer(path, version=8, storage_plugin=StoragePlugin[storage]) as writer:
            ends = {}
            for time, topic, message in sorted(self.messages, key=lambda entry: entry[0]):
                kind = message.__msgtype__
                if topic not in ends:
                    ends[topic] = writer.add_connection(topic, kind, typestore=STORE)
                data = STORE.serialize_cdr(message, kind)
                writer.write(ends[topic], round((EPOCH + time) * 1e6) * 1000, data)
        return path


def example(path):
    """Write a bag of a start and a stop."""
    return (
        Recording().fly(files.load('copter'), [(0.0, 5.0, 0.0), (0.0, 0.0, 0.0)], 8.0).write(path)
    )


def event(time, node='/evader_node', is_new=False, **values):
    def parameter(name, value):
        kind = {bool: 1, int: 2, float: 3, list: 8}[type(value)]
        plain = [value if kind == k else empty for k, empty in enumerate((False, 0, 0.0), 1)]
        arrays = [np.zeros(0, dtype) for dtype in (np.uint8, np.bool_, np.int64)]
        doubles = np.array(value if kind == 8 else [], float)
        held = make('rcl_interfaces/ParameterValue', kind, *plain, '', *arrays, doubles, [])
        return make('rcl_interfaces/Parameter', name.replace('__', '.'), held)

    some = [parameter(*pair) for pair in values.items()]
    lists = (some, [], []) if is_new else ([], some, [])
    return make('rcl_interfaces/ParameterEvent', header(time).stamp, node, *lists)


def audit(capsys, *arguments):
    """Return the exit status and the JSON."""
    status = main(['audit', *map(str, arguments), '--json'])
    return status, json.loads(capsys.readouterr().out)
