# The paper's site in a fenced room with a crate. The fence shuts the way over the top.
/**:
  ros__parameters:
    boldness: 1.0
    max_delay: 0.1
    heartbeat_timeout: 0.1
    goal: {x: 3.4, y: 0.6}
    fence: [-4.0, -2.3, 4.0, -2.3, 4.0, 1.6, -4.0, 1.6]
    obstacles:
      crate: [2.2, -0.9, 2.9, -0.9, 2.9, -0.1, 2.2, -0.1]
    sites:
      alpha: {x: 0.0, y: 0.0, speed: 1.1764705882352942, range: 1.7}
    sim:
      start: {x: -3.0, y: 0.5, delay: 2.5}
      launch: {delay: 0.85, interval: 2.5}
      time_limit: 60.0
