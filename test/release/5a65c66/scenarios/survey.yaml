# A multirotor flies a QGroundControl plan past three sites, and returns home.
# The mission takes minutes: under ROS, `clock_speed:=10` runs it ten times as fast.
/**:
  ros__parameters:
    mission_file: survey.plan
    sites_file: survey_sites.csv
    hold_altitude: true
    boldness: 1.0
    max_delay: 0.1
    control_rate: 20.0
    margin: 1.5
    latency: 0.2
    goal_tolerance: 1.0
    vehicle: {speed: 5.0, drift: 0.1, response_time: 0.6, max_acceleration: 2.0}
    sim:
      start: {z: 20.0, delay: 2.5}
      launch: {delay: 8.0, interval: 20.0}
      guidance: collision
      max_acceleration: 2.5
      lag: 0.53
      time_limit: 900.0
