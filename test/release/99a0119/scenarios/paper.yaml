# The engagement of Chapman, Von Moll and Weintraub (2025): one site, speed ratio 0.85.
/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 50.0
    margin: 0.02
    latency: 0.05
    track_skew: 0.01  # the nodes share a clock, which may come in steps this long
    heartbeat_timeout: 0.2
    goal_tolerance: 0.02
    turn_direction: clockwise
    goal: {x: 2.55, y: 0.0}
    vehicle: {speed: 1.0}
    sites:
      alpha: {x: 0.0, y: 0.0, speed: 1.1764705882352942, range: 1.7}
    sim:
      start: {x: -1.74, y: 0.0, delay: 2.5}  # the paper's start on the edge would have no margin
      launch: {delay: 0.85, interval: 0.85, heading: 3.141592653589793}
      gain: 6.0
      time_limit: 60.0

# Only `rlp_nav simulate` reads this part: the paper's ideal world, which no real vehicle has.
simulate:
  ros__parameters:
    control_rate: 1000.0
    margin: 0.0
    latency: 0.0
    heartbeat_timeout: 0.0
    goal_tolerance: 0.0001
    sim:
      start: {x: -1.7}
