# An aircraft that cannot stop and turns on a 160 m radius, at kilometre scale, in a steady wind.
# The trip takes minutes: under ROS, `clock_speed:=10` runs it ten times as fast.
/**:
  ros__parameters:
    boldness: 1.0
    max_delay: 0.25
    knowledge_level: 2
    control_rate: 10.0
    margin: 20.0
    latency: 1.0
    heartbeat_timeout: 2.0
    odom_timeout: 1.0
    goal_tolerance: 40.0
    command_frame: unicycle
    goal: {x: 9000.0, y: 600.0}
    vehicle: {speed: 40.0, max_turn_rate: 0.25, can_stop: false, drift: 3.0, response_time: 0.5}
    sites:
      alpha: {x: 2600.0, y: -300.0, speed: 45.0, range: 1800.0, capture_radius: 20.0}
      bravo: {x: 6300.0, y: 2500.0, speed: 40.0, range: 2200.0, capture_radius: 20.0}
      charlie: {x: 6300.0, y: -1900.0, speed: 40.0, range: 2200.0, capture_radius: 20.0}
    sim:
      start: {x: 0.0, y: 0.0, yaw: 0.0, delay: 2.5}
      launch: {delay: 8.0, interval: 30.0}
      rate: 20.0
      lag: 0.5
      wind: {speed: 3.0, heading: -1.0}
      reports: {delay: 0.3}
      detector: {interval: 0.2}
      time_limit: 900.0
