# A multirotor behind MAVROS, with ArduCopter's bounds and the stream of zeros that PX4 needs.
# Prefer px4, since these bounds do not hold for it, or mavros_arducopter, which is silent on the ground.
/**:
  ros__parameters:
    odom_topic: /mavros/local_position/odom
    cmd_vel_topic: /mavros/setpoint_velocity/cmd_vel
    command_frame: world  # ENU, under MAVROS's default mav_frame
    enable_stamped_cmd_vel: true
    control_rate: 20.0
    odom_timeout: 1.2  # ArduPilot streams at 2 Hz or less until a rate is requested
    navsat_topic: /mavros/global_position/global
    mavros_state_topic: /mavros/state
    mavros_extended_state_topic: /mavros/extended_state
    hold_altitude: true  # in PX4, a climb of zero does not
    margin: 2.5  # 1.8 m of ArduCopter's response is neither lag nor drift
    latency: 0.2
    heartbeat_timeout: 0.5
    goal_tolerance: 1.0
    vehicle: {speed: 5.0, drift: 0.2, response_time: 0.7, max_acceleration: 2.0}
