# The copter's trip with no launch detector: a tracker publishes a PoseArray ten times a second. It
# misses a pursuer for its first 0.3 s, loses a scan now and then, and gives no ids.
/**:
  ros__parameters:
    detections_topic: detections
    detection_error: 1.0
    latency: 0.4
    heartbeat_timeout: 0.5
    boldness: 1.0
    max_delay: 0.1
    control_rate: 20.0
    margin: 1.5
    goal_tolerance: 1.0
    goal: {x: 120.0, y: 0.0}
    vehicle: {speed: 5.0, drift: 0.1, response_time: 0.6, max_acceleration: 2.0}
    sites:
      alpha: {x: 0.0, y: 0.0, speed: 6.0, range: 80.0, flight_time: 13.4}
    sim:
      start: {x: -120.0, y: 0.0, delay: 15.0}  # the tracker has to watch for a flight time first
      launch: {delay: 8.0, interval: 20.0}
      guidance: collision
      detector: {interval: 0.1}
      scans: {ids: none, unseen: 0.3, missed: 0.1}
      tracks: {error: 1.0}
      max_acceleration: 2.5
      lag: 0.53
      time_limit: 200.0
