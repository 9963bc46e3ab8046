# What this release read from each of its files. Never edit it.
scenarios/copter.yaml: {boldness: 1.0, max_delay: 0.1, control_rate: 20.0, margin: 1.5, latency: 0.2, goal_tolerance: 1.0,
  goal.x: 120.0, goal.y: 0.0, vehicle.speed: 5.0, vehicle.drift: 0.1, vehicle.response_time: 0.6, vehicle.max_acceleration: 2.0,
  sites.alpha.x: 0.0, sites.alpha.y: 0.0, sites.alpha.speed: 6.0, sites.alpha.range: 80.0, sim.start.x: -120.0,
  sim.start.y: 0.0, sim.start.delay: 2.5, sim.launch.delay: 8.0, sim.launch.interval: 20.0, sim.guidance: collision,
  sim.max_acceleration: 2.5, sim.lag: 0.53, sim.time_limit: 200.0}
scenarios/far.yaml: {boldness: 1.0, max_delay: 0.1, goal.x: 4.0, goal.y: 4.0, vehicle.speed: 0.5, sites.alpha.x: 0.0,
  sites.alpha.y: 0.0, sites.alpha.speed: 1.0, sites.alpha.range: 1.0, sites.alpha.capture_radius: 0.1, sim.start.x: -4.0,
  sim.start.y: -4.0, sim.launch.trigger: 0.0, sim.time_limit: 60.0, control_rate: 200.0, margin: 0.0, latency: 0.0,
  heartbeat_timeout: 0.0, goal_tolerance: 0.0001}
scenarios/field.yaml: {boldness: 1.0, max_delay: 0.1, knowledge_level: 3, margin: 0.3, latency: 0.1, goal_tolerance: 0.5,
  goal.x: 125.0, goal.y: 12.0, vehicle.speed: 8.0, vehicle.drift: 0.4, vehicle.response_time: 0.05, sites.alpha.x: 26.0,
  sites.alpha.y: 4.0, sites.alpha.speed: 9.0, sites.alpha.range: 18.0, sites.alpha.capture_radius: 0.5, sites.bravo.x: 30.0,
  sites.bravo.y: -24.0, sites.bravo.speed: 11.0, sites.bravo.range: 15.0, sites.bravo.capture_radius: 0.5,
  sites.charlie.x: 34.0, sites.charlie.y: 40.0, sites.charlie.speed: 12.0, sites.charlie.range: 12.0, sites.charlie.capture_radius: 0.5,
  sites.delta.x: 68.0, sites.delta.y: 44.0, sites.delta.speed: 7.0, sites.delta.range: 20.0, sites.delta.capture_radius: 0.5,
  sites.echo.x: 70.0, sites.echo.y: 4.0, sites.echo.speed: 6.0, sites.echo.range: 20.0, sites.echo.capture_radius: 0.5,
  sites.foxtrot.x: 72.0, sites.foxtrot.y: -2.0, sites.foxtrot.speed: 16.0, sites.foxtrot.range: 8.0, sites.foxtrot.capture_radius: 0.5,
  sites.golf.x: 66.0, sites.golf.y: -28.0, sites.golf.speed: 12.0, sites.golf.range: 18.0, sites.golf.capture_radius: 0.5,
  sites.hotel.x: 104.0, sites.hotel.y: 24.0, sites.hotel.speed: 9.0, sites.hotel.range: 12.0, sites.hotel.capture_radius: 0.5,
  sites.hotel.pursuers: 1, sites.india.x: 108.0, sites.india.y: -18.0, sites.india.speed: 10.0, sites.india.range: 14.0,
  sites.india.capture_radius: 0.5, sim.start.x: -5.0, sim.start.y: 5.0, sim.start.delay: 2.5, sim.launch.delay: 0.3,
  sim.launch.interval: 1.5, sim.guidance: collision, sim.lag: 0.05, sim.wind.speed: 0.4, sim.wind.kind: gusty,
  sim.tracks.interval: 0.1, sim.tracks.error: 0.2, sim.time_limit: 120.0}
scenarios/fixed_wing.yaml: {boldness: 1.0, max_delay: 0.25, knowledge_level: 2, control_rate: 10.0, margin: 20.0,
  latency: 1.0, heartbeat_timeout: 2.0, odom_timeout: 1.0, goal_tolerance: 40.0, command_frame: unicycle, goal.x: 9000.0,
  goal.y: 600.0, vehicle.speed: 40.0, vehicle.max_turn_rate: 0.25, vehicle.can_stop: false, vehicle.drift: 3.0,
  vehicle.response_time: 0.5, sites.alpha.x: 2600.0, sites.alpha.y: -300.0, sites.alpha.speed: 45.0, sites.alpha.range: 1800.0,
  sites.alpha.capture_radius: 20.0, sites.bravo.x: 6300.0, sites.bravo.y: 2500.0, sites.bravo.speed: 40.0,
  sites.bravo.range: 2200.0, sites.bravo.capture_radius: 20.0, sites.charlie.x: 6300.0, sites.charlie.y: -1900.0,
  sites.charlie.speed: 40.0, sites.charlie.range: 2200.0, sites.charlie.capture_radius: 20.0, sim.start.x: 0.0,
  sim.start.y: 0.0, sim.start.yaw: 0.0, sim.start.delay: 2.5, sim.launch.delay: 8.0, sim.launch.interval: 30.0,
  sim.rate: 20.0, sim.lag: 0.5, sim.wind.speed: 3.0, sim.wind.heading: -1.0, sim.reports.delay: 0.3, sim.detector.interval: 0.2,
  sim.time_limit: 900.0}
scenarios/room.yaml:
  boldness: 1.0
  max_delay: 0.1
  heartbeat_timeout: 0.1
  goal.x: 3.4
  goal.y: 0.6
  fence: [-4.0, -2.3, 4.0, -2.3, 4.0, 1.6, -4.0, 1.6]
  obstacles.crate: [2.2, -0.9, 2.9, -0.9, 2.9, -0.1, 2.2, -0.1]
  sites.alpha.x: 0.0
  sites.alpha.y: 0.0
  sites.alpha.speed: 1.1764705882352942
  sites.alpha.range: 1.7
  sim.start.x: -3.0
  sim.start.y: 0.5
  sim.start.delay: 2.5
  sim.launch.delay: 0.85
  sim.launch.interval: 2.5
  sim.time_limit: 60.0
scenarios/survey.yaml: {mission_file: survey.plan, sites_file: survey_sites.csv,
  hold_altitude: true, boldness: 1.0, max_delay: 0.1, control_rate: 20.0, margin: 1.5, latency: 0.2, goal_tolerance: 1.0,
  vehicle.speed: 5.0, vehicle.drift: 0.1, vehicle.response_time: 0.6, vehicle.max_acceleration: 2.0, sim.start.z: 20.0,
  sim.start.delay: 2.5, sim.launch.delay: 8.0, sim.launch.interval: 20.0, sim.guidance: collision, sim.max_acceleration: 2.5,
  sim.lag: 0.53, sim.time_limit: 900.0, geo_origin.latitude: 47.3977, geo_origin.longitude: 8.5456}
scenarios/tracker.yaml: {detections_topic: detections, detection_error: 1.0, latency: 0.4, heartbeat_timeout: 0.5,
  boldness: 1.0, max_delay: 0.1, control_rate: 20.0, margin: 1.5, goal_tolerance: 1.0, goal.x: 120.0, goal.y: 0.0,
  vehicle.speed: 5.0, vehicle.drift: 0.1, vehicle.response_time: 0.6, vehicle.max_acceleration: 2.0, sites.alpha.x: 0.0,
  sites.alpha.y: 0.0, sites.alpha.speed: 6.0, sites.alpha.range: 80.0, sites.alpha.flight_time: 13.4, sim.start.x: -120.0,
  sim.start.y: 0.0, sim.start.delay: 15.0, sim.launch.delay: 8.0, sim.launch.interval: 20.0, sim.guidance: collision,
  sim.detector.interval: 0.1, sim.scans.ids: none, sim.scans.unseen: 0.3, sim.scans.missed: 0.1, sim.tracks.error: 1.0,
  sim.max_acceleration: 2.5, sim.lag: 0.53, sim.time_limit: 200.0}
scenarios/wall.yaml: {boldness: 1.0, max_delay: 0.25, heartbeat_timeout: 0.1, goal.x: 4.0, goal.y: 1.6, vehicle.speed: 1.0,
  sites.alpha.x: 0.0, sites.alpha.y: -6.4, sites.alpha.speed: 1.1764705882352942, sites.alpha.range: 1.7, sites.bravo.x: 0.0,
  sites.bravo.y: -3.2, sites.bravo.speed: 1.1764705882352942, sites.bravo.range: 1.7, sites.charlie.x: 0.0,
  sites.charlie.y: 0.0, sites.charlie.speed: 1.1764705882352942, sites.charlie.range: 1.7, sites.delta.x: 0.0,
  sites.delta.y: 3.2, sites.delta.speed: 1.1764705882352942, sites.delta.range: 1.7, sites.echo.x: 0.0, sites.echo.y: 6.4,
  sites.echo.speed: 1.1764705882352942, sites.echo.range: 1.7, sim.start.x: -4.0, sim.start.y: 1.6, sim.start.delay: 2.5,
  sim.launch.trigger: 1.5, sim.launch.delay: 0.3, sim.launch.interval: 2.0, sim.time_limit: 90.0}
vehicles/ardupilot.yaml: {pose_topic: /ap/pose/filtered, odom_frame_override: map, autopilot_stamps: true,
  navsat_topic: /ap/navsat, other_navsat_topic: /ap/navsat/navsat0, ardupilot_status_topic: /ap/status, takeoff_height: 1.0,
  cmd_vel_topic: /ap/cmd_vel, command_frame: world, command_frame_id: map, enable_stamped_cmd_vel: true, control_rate: 20.0,
  odom_timeout: 0.3, margin: 2.5, latency: 0.2, heartbeat_timeout: 0.5, goal_tolerance: 1.0, vehicle.speed: 5.0,
  vehicle.drift: 0.2, vehicle.response_time: 0.7, vehicle.max_acceleration: 2.0}
vehicles/mavros.yaml: {odom_topic: /mavros/local_position/odom, cmd_vel_topic: /mavros/setpoint_velocity/cmd_vel,
  command_frame: world, enable_stamped_cmd_vel: true, control_rate: 20.0, odom_timeout: 1.2, navsat_topic: /mavros/global_position/global,
  mavros_state_topic: /mavros/state, mavros_extended_state_topic: /mavros/extended_state, hold_altitude: true,
  margin: 2.5, latency: 0.2, heartbeat_timeout: 0.5, goal_tolerance: 1.0, vehicle.speed: 5.0, vehicle.drift: 0.2,
  vehicle.response_time: 0.7, vehicle.max_acceleration: 2.0}
vehicles/mavros_arducopter.yaml: {odom_topic: /mavros/local_position/odom, cmd_vel_topic: /mavros/setpoint_velocity/cmd_vel,
  command_frame: world, enable_stamped_cmd_vel: true, control_rate: 20.0, odom_timeout: 1.2, navsat_topic: /mavros/global_position/global,
  mavros_state_topic: /mavros/state, mavros_extended_state_topic: /mavros/extended_state, takeoff_height: 1.0,
  margin: 2.5, latency: 0.2, heartbeat_timeout: 0.5, goal_tolerance: 1.0, vehicle.speed: 5.0, vehicle.drift: 0.2,
  vehicle.response_time: 0.7, vehicle.max_acceleration: 2.0}
vehicles/nav2_filter.yaml: {filter_commands: true, cmd_vel_topic: cmd_vel_nav, command_frame: unicycle, enable_stamped_cmd_vel: false,
  frame: map, obstacle_map_topic: map, plan_topic: evader_plan, control_rate: 20.0, odom_timeout: 0.3, margin: 0.25,
  latency: 0.1, heartbeat_timeout: 0.3, vehicle.speed: 0.5, vehicle.max_turn_rate: 1.9, vehicle.max_acceleration: 2.0,
  vehicle.max_turn_acceleration: 2.5, vehicle.drift: 0.02, vehicle.response_time: 0.15}
vehicles/px4.yaml: {odom_topic: /mavros/local_position/odom, cmd_vel_topic: /mavros/setpoint_velocity/cmd_vel,
  command_frame: world, enable_stamped_cmd_vel: true, navsat_topic: /mavros/global_position/global, geo_origin.projection: px4,
  mavros_state_topic: /mavros/state, mavros_extended_state_topic: /mavros/extended_state, hold_altitude: true,
  control_rate: 20.0, odom_timeout: 0.5, margin: 2.5, latency: 0.2, heartbeat_timeout: 0.5, goal_tolerance: 1.5,
  vehicle.speed: 5.0, vehicle.drift: 0.6, vehicle.response_time: 1.6, vehicle.max_acceleration: 5.0}
vehicles/px4_plane.yaml: {odom_topic: /mavros/local_position/odom, position_target_topic: /mavros/setpoint_raw/local,
  command_frame: unicycle, navsat_topic: /mavros/global_position/global, geo_origin.projection: px4, mavros_state_topic: /mavros/state,
  mavros_extended_state_topic: /mavros/extended_state, hold_altitude: true, control_rate: 20.0, odom_timeout: 0.5,
  margin: 5.0, latency: 0.2, heartbeat_timeout: 0.5, goal_tolerance: 15.0, vehicle.speed: 12.0, vehicle.can_stop: false,
  vehicle.max_turn_rate: 0.45, vehicle.max_turn_acceleration: 0.8, vehicle.drift: 1.0, vehicle.response_time: 0.7}
vehicles/rover.yaml: {pose_topic: /ap/pose/filtered, odom_frame_override: map, autopilot_stamps: true, navsat_topic: /ap/navsat,
  other_navsat_topic: /ap/navsat/navsat0, ardupilot_status_topic: /ap/status, cmd_vel_topic: /ap/cmd_vel, command_frame: unicycle,
  command_frame_id: base_link, enable_stamped_cmd_vel: true, control_rate: 20.0, odom_timeout: 0.3, margin: 1.5,
  latency: 0.2, heartbeat_timeout: 0.5, goal_tolerance: 1.5, vehicle.speed: 2.0, vehicle.can_stop: false, vehicle.max_turn_rate: 0.6,
  vehicle.max_acceleration: 0.8, vehicle.max_turn_acceleration: 1.0, vehicle.drift: 0.15, vehicle.response_time: 0.5}
