# Nine sites of mixed speed and range, overlapping and nested, and a multirotor in a gusty wind.
/**:
  ros__parameters:
    boldness: 1.0
    max_delay: 0.1
    knowledge_level: 3
    margin: 0.3
    latency: 0.1
    goal_tolerance: 0.5
    goal: {x: 125.0, y: 12.0}
    vehicle: {speed: 8.0, drift: 0.4, response_time: 0.05}
    sites:
      alpha: {x: 26.0, y: 4.0, speed: 9.0, range: 18.0, capture_radius: 0.5}
      bravo: {x: 30.0, y: -24.0, speed: 11.0, range: 15.0, capture_radius: 0.5}
      charlie: {x: 34.0, y: 40.0, speed: 12.0, range: 12.0, capture_radius: 0.5}
      delta: {x: 68.0, y: 44.0, speed: 7.0, range: 20.0, capture_radius: 0.5}
      echo: {x: 70.0, y: 4.0, speed: 6.0, range: 20.0, capture_radius: 0.5}
      foxtrot: {x: 72.0, y: -2.0, speed: 16.0, range: 8.0, capture_radius: 0.5}
      golf: {x: 66.0, y: -28.0, speed: 12.0, range: 18.0, capture_radius: 0.5}
      hotel: {x: 104.0, y: 24.0, speed: 9.0, range: 12.0, capture_radius: 0.5, pursuers: 1}
      india: {x: 108.0, y: -18.0, speed: 10.0, range: 14.0, capture_radius: 0.5}
    sim:
      start: {x: -5.0, y: 5.0, delay: 2.5}
      launch: {delay: 0.3, interval: 1.5}
      guidance: collision
      lag: 0.05
      wind: {speed: 0.4, kind: gusty}
      tracks: {interval: 0.1, error: 0.2}
      time_limit: 120.0
