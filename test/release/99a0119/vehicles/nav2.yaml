# A differential-drive base in a Nav2 stack. The bounds are within the velocity smoother's defaults
# of 0.5 m/s, 2.5 m/s² and 3.2 rad/s². Measure your own.
/**:
  ros__parameters:
    command_frame: unicycle
    # Twist is Nav2's default in Humble and Jazzy. From Kilted, and for
    # diff_drive_controller, launch with enable_stamped_cmd_vel:=true.
    enable_stamped_cmd_vel: false
    control_rate: 20.0
    odom_timeout: 0.3
    margin: 0.15
    latency: 0.1
    heartbeat_timeout: 0.3
    goal_tolerance: 0.15
    vehicle:
      speed: 0.5
      max_turn_rate: 1.5
      max_acceleration: 2.0
      max_turn_acceleration: 2.5
      drift: 0.03
      response_time: 0.15
