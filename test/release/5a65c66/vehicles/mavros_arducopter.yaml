# ArduCopter behind MAVROS. The bounds fit its default limit of 2.5 m/s²
# (WP_ACC; before 4.7, WPNAV_ACCEL). Measure your own.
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
    takeoff_height: 1.0  # a setpoint cancels a take-off
    margin: 2.5  # 1.8 m of ArduCopter's response is neither lag nor drift
    latency: 0.2
    heartbeat_timeout: 0.5
    goal_tolerance: 1.0
    vehicle: {speed: 5.0, drift: 0.2, response_time: 0.7, max_acceleration: 2.0}
