# A multirotor that responds as ArduCopter does, cutting boldly past one site.
/**:
  ros__parameters:
    boldness: 1.0
    max_delay: 0.1
    control_rate: 20.0
    margin: 1.5
    latency: 0.2
    goal_tolerance: 1.0
    goal: {x: 120.0, y: 0.0}
    vehicle: {speed: 5.0, drift: 0.1, response_time: 0.6, max_acceleration: 2.0}
    sites:
      alpha: {x: 0.0, y: 0.0, speed: 6.0, range: 80.0}
    sim:
      start: {x: -120.0, y: 0.0, delay: 2.5}
      launch: {delay: 8.0, interval: 20.0}
      guidance: collision
      max_acceleration: 2.5
      lag: 0.53
      time_limit: 200.0
