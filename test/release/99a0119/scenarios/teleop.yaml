# Drive a wheeled base through the filter, in the room. In a second terminal:
#   ros2 run teleop_twist_keyboard teleop_twist_keyboard --ros-args -r cmd_vel:=cmd_vel_in
/**:
  ros__parameters:
    filter_commands: true
    filter_timeout: 0.7  # a held key pauses for half a second before it repeats
    command_frame: unicycle
    margin: 0.05
    heartbeat_timeout: 0.1
    vehicle: {speed: 1.0, max_turn_rate: 4.0}
    fence: [-4.0, -2.3, 4.0, -2.3, 4.0, 1.6, -4.0, 1.6]
    obstacles:
      crate: [2.2, -0.9, 2.9, -0.9, 2.9, -0.1, 2.2, -0.1]
    sites:
      alpha: {x: 0.0, y: 0.0, speed: 1.1764705882352942, range: 1.7}
    sim:
      start: {x: -3.0, y: 0.0, delay: 2.5}
      launch: {delay: 2.0, interval: 5.0}
      time_limit: 60.0
