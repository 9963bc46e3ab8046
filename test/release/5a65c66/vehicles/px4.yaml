# A PX4 multirotor behind MAVROS. The bounds fit PX4's simulated quadcopter with its default gains,
# which makes three quarters of a step of velocity at once, and the rest over ten seconds. That tail
# is most of response_time and of drift. Measure your own.
/**:
  ros__parameters:
    odom_topic: /mavros/local_position/odom
    cmd_vel_topic: /mavros/setpoint_velocity/cmd_vel
    command_frame: world  # ENU, under MAVROS's default mav_frame
    enable_stamped_cmd_vel: true
    navsat_topic: /mavros/global_position/global
    geo_origin: {projection: px4}
    mavros_state_topic: /mavros/state
    mavros_extended_state_topic: /mavros/extended_state
    hold_altitude: true  # a climb of zero does not
    control_rate: 20.0
    odom_timeout: 0.5
    margin: 2.5
    latency: 0.2
    heartbeat_timeout: 0.5
    goal_tolerance: 1.5
    vehicle: {speed: 5.0, drift: 0.6, response_time: 1.6, max_acceleration: 5.0}
