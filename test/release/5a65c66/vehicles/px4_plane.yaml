# A PX4 fixed-wing behind MAVROS, which is steered by the curvature of a path. The bounds fit PX4's
# simulated aircraft in still air: add your wind to drift. PX4 flies at its own FW_AIRSPD_TRIM, so
# speed must be what that gives. Measure your own.
/**:
  ros__parameters:
    odom_topic: /mavros/local_position/odom
    position_target_topic: /mavros/setpoint_raw/local
    command_frame: unicycle
    navsat_topic: /mavros/global_position/global
    geo_origin: {projection: px4}
    mavros_state_topic: /mavros/state
    mavros_extended_state_topic: /mavros/extended_state
    hold_altitude: true
    control_rate: 20.0
    odom_timeout: 0.5
    margin: 5.0
    latency: 0.2
    heartbeat_timeout: 0.5
    goal_tolerance: 15.0
    vehicle:
      speed: 12.0
      can_stop: false
      max_turn_rate: 0.45
      max_turn_acceleration: 0.8
      drift: 1.0
      response_time: 0.7
