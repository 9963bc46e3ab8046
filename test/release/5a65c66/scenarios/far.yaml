# A far start, with the figures of Stagg and Peterson's engagement-zone scenario. Nothing launches.
/**:
  ros__parameters:
    boldness: 1.0
    max_delay: 0.1
    goal: {x: 4.0, y: 4.0}
    vehicle: {speed: 0.5}
    sites:
      alpha: {x: 0.0, y: 0.0, speed: 1.0, range: 1.0, capture_radius: 0.1}
    sim:
      start: {x: -4.0, y: -4.0}
      launch: {trigger: 0.0}
      time_limit: 60.0

# Only `rlp_nav simulate` reads this part: no margin and perfect news.
simulate:
  ros__parameters:
    control_rate: 200.0
    margin: 0.0
    latency: 0.0
    heartbeat_timeout: 0.0
    goal_tolerance: 0.0001
