# Five overlapping ranges. Level 1 must go round; levels 2 and 3 cross where the wall is thin.
/**:
  ros__parameters:
    boldness: 1.0
    max_delay: 0.25
    heartbeat_timeout: 0.1
    goal: {x: 4.0, y: 1.6}
    vehicle: {speed: 1.0}
    sites:
      alpha: {x: 0.0, y: -6.4, speed: 1.1764705882352942, range: 1.7}
      bravo: {x: 0.0, y: -3.2, speed: 1.1764705882352942, range: 1.7}
      charlie: {x: 0.0, y: 0.0, speed: 1.1764705882352942, range: 1.7}
      delta: {x: 0.0, y: 3.2, speed: 1.1764705882352942, range: 1.7}
      echo: {x: 0.0, y: 6.4, speed: 1.1764705882352942, range: 1.7}
    sim:
      start: {x: -4.0, y: 1.6, delay: 2.5}
      launch: {trigger: 1.5, delay: 0.3, interval: 2.0}
      time_limit: 90.0
