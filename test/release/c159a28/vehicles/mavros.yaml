# A multirotor behind MAVROS (PX4 or ArduPilot). The bounds are examples: measure your own.
/**:
  ros__parameters:
    odom_topic: /mavros/local_position/odom
    cmd_vel_topic: /mavros/setpoint_velocity/cmd_vel
    command_frame: world  # ENU, under MAVROS's default mav_frame
    enable_stamped_cmd_vel: true
    control_rate: 20.0
    odom_timeout: 0.3
    margin: 1.5
    latency: 0.2
    heartbeat_timeout: 0.5
    goal_tolerance: 1.0
    vehicle: {speed: 5.0, drift: 0.5, response_time: 0.5}
