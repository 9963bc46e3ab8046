# A safety filter for a differential-drive base that Nav2 drives. It sits after Nav2's controller and
# before its velocity smoother, within whose defaults the bounds are. Measure your own.
# nav2.launch.py puts it there.
/**:
  ros__parameters:
    filter_commands: true
    cmd_vel_topic: cmd_vel_nav
    command_frame: unicycle
    enable_stamped_cmd_vel: false  # true from Kilted
    frame: map  # or the sites would drift with odom
    obstacle_map_topic: map
    plan_topic: evader_plan  # Nav2's planner has plan
    control_rate: 20.0
    odom_timeout: 0.3
    margin: 0.25  # includes the robot's radius
    latency: 0.1
    heartbeat_timeout: 0.3
    vehicle:
      speed: 0.5
      max_turn_rate: 1.9
      max_acceleration: 2.0
      max_turn_acceleration: 2.5
      drift: 0.02
      response_time: 0.15
