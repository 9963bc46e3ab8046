# ArduCopter over its own DDS interface. The bounds fit its default limit of 2.5 m/s²
# (WP_ACC; before 4.7, WPNAV_ACCEL).
# Measure your own.
/**:
  ros__parameters:
    pose_topic: /ap/pose/filtered
    odom_frame_override: map  # the pose is ENU, though labelled base_link
    autopilot_stamps: true
    navsat_topic: /ap/navsat  # the pose is from home, which moves at each arming
    other_navsat_topic: /ap/navsat/navsat0  # before 4.6
    ardupilot_status_topic: /ap/status
    takeoff_height: 1.0  # a setpoint cancels a take-off
    cmd_vel_topic: /ap/cmd_vel
    command_frame: world
    command_frame_id: map  # in base_link, ArduCopter mirrors linear.y
    enable_stamped_cmd_vel: true
    control_rate: 20.0
    odom_timeout: 0.3
    margin: 2.5  # 1.8 m of ArduCopter's response is neither lag nor drift
    latency: 0.2
    heartbeat_timeout: 0.5
    goal_tolerance: 1.0
    vehicle: {speed: 5.0, drift: 0.2, response_time: 0.7, max_acceleration: 2.0}
