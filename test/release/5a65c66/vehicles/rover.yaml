# A car-like ArduPilot Rover over its own DDS interface. The bounds are within its defaults of
# 1 m/s² (ATC_ACCEL_MAX), 120 deg/s² (ATC_STR_ACC_MAX) and a 0.9 m turn radius. Measure your own.
/**:
  ros__parameters:
    pose_topic: /ap/pose/filtered
    odom_frame_override: map  # the pose is ENU, though labelled base_link
    autopilot_stamps: true
    navsat_topic: /ap/navsat  # the pose is from home, which moves at each arming
    other_navsat_topic: /ap/navsat/navsat0  # before 4.6
    ardupilot_status_topic: /ap/status
    cmd_vel_topic: /ap/cmd_vel
    command_frame: unicycle
    command_frame_id: base_link
    enable_stamped_cmd_vel: true
    control_rate: 20.0
    odom_timeout: 0.3
    margin: 1.5
    latency: 0.2
    heartbeat_timeout: 0.5
    goal_tolerance: 1.5
    vehicle:
      speed: 2.0
      can_stop: false  # it cannot turn on the spot, so it holds by circling
      max_turn_rate: 0.6
      max_acceleration: 0.8
      max_turn_acceleration: 1.0
      drift: 0.15
      response_time: 0.5
