/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 0.578
    margin: 0.47
    latency: 0.0
    heartbeat_timeout: 5.189
    odom_timeout: 6.057
    goal_tolerance: 12.0
    vehicle:
      speed: 2.241
      drift: 0.251
      response_time: 0.0
      can_stop: true
      max_turn_rate: 0.221
      yaw_error: 0.049
      gust: 0.102
    sim:
      start:
        yaw: -1.087
        time: 1800000000.0
        x: 95.501
        y: -136.339
        speed: 0.0
      seed: 798490995
      time_limit: 1200.0
      launch:
        trigger: 1.2
        delay: 0.166
        interval: 5.652
        noise: 0.0
        refined_after: 0.19
      guidance: feint
      lag: 0.0
      turn_lag: 0.0
      wind:
        speed: 0.059
        heading: -1.372
        kind: steady
        veer: 0.248
        veer_period: 400.718
      gust:
        speed: 0.053
        kind: gusty
      detector:
        interval: 1.73
        skew: 0.0
        blind_from: -381605.877
        blind_for: 381626.445
      site_offset: 1.0
      odometry_noise: 0.078
      pose:
        delay: 0.861
        yaw_error: -0.004
        lost_from: 72.228
        lost_for: 0.0
      early_commands: 1.0
    watchdog_timeout: 5.189
    boldness: 0.515
    sites:
      s0:
        x: 0.0
        y: 0.0
        speed: 4.465
        range: 35.139
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
      s1:
        x: -17.605
        y: -116.035
        speed: 3.192
        range: 28.511
        position_error: 1.764
        capture_radius: 1.535
        pursuers: -1
      s2:
        x: 18.51
        y: -38.768
        speed: 3.671
        range: 20.421
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
        flight_time: 10.214
      s3:
        x: 11.124
        y: 139.629
        speed: 5.907
        range: 36.187
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
      s4:
        x: -155.283
        y: -100.506
        speed: 4.073
        range: 20.773
        position_error: 1.764
        capture_radius: 1.446
        pursuers: -1
      s5:
        x: -82.981
        y: 86.337
        speed: 3.372
        range: 18.804
        position_error: 1.764
        capture_radius: 0.2
        pursuers: -1
      s6:
        x: -184.366
        y: 145.962
        speed: 5.544
        range: 25.718
        position_error: 1.764
        capture_radius: 1.943
        pursuers: -1
      s7:
        x: -90.698
        y: 147.467
        speed: 3.958
        range: 28.244
        position_error: 1.764
        capture_radius: 0.0
        pursuers: 2
      s8:
        x: -94.157
        y: 129.534
        speed: 6.032
        range: 18.414
        position_error: 1.764
        capture_radius: 0.408
        pursuers: -1
      s9:
        x: -105.113
        y: -54.839
        speed: 5.259
        range: 24.155
        position_error: 1.764
        capture_radius: 0.0
        pursuers: 3
      s10:
        x: -163.382
        y: 153.053
        speed: 4.315
        range: 17.445
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
      s11:
        x: -106.365
        y: -100.014
        speed: 4.027
        range: 24.854
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
      s12:
        x: 119.415
        y: 88.505
        speed: 3.848
        range: 37.314
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
      s13:
        x: 37.573
        y: 156.188
        speed: 3.502
        range: 34.612
        position_error: 1.764
        capture_radius: 3.229
        pursuers: -1
      s14:
        x: 249.016
        y: 147.952
        speed: 3.474
        range: 34.219
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
        flight_time: 16.606
      s15:
        x: 177.84
        y: 113.172
        speed: 3.932
        range: 23.846
        position_error: 1.764
        capture_radius: 0.835
        pursuers: -1
        flight_time: 14.427
      s16:
        x: -291.269
        y: -12.914
        speed: 4.801
        range: 17.32
        position_error: 1.764
        capture_radius: 0.0
        pursuers: -1
    waypoints:
    - -67.0
    - 40.4
    filter_commands: false
    max_delay: 0.5
    detections_topic: detections
    wind_topic: wind
    wind_timeout: 8.453
