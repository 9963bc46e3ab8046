/**:
  ros__parameters:
    knowledge_level: 3
    control_rate: 0.15184422288244495
    margin: 25.610892945419835
    latency: 6.540688787241461
    heartbeat_timeout: 0.0
    odom_timeout: 13.918322896032123
    goal_tolerance: 48.85212663899021
    vehicle:
      speed: 10.835686659017808
      drift: 0.0
      response_time: 0.0
      can_stop: false
      max_turn_rate: 0.06661516145685288
      yaw_error: 0.02751762293399423
      max_acceleration: 0.27466345316146895
    sim:
      start:
        yaw: 1.078546515140781
        time: 1800000000.0
        x: -1827.940971824871
        y: 2088.6635525296174
        speed: 0.0
      seed: 1619103673
      time_limit: 5163.837037466532
      launch:
        trigger: 1.0
        delay: 12.7849209195997
        interval: 54.95721582160086
        noise: 0.0
        refined_after: 0.0
      guidance: feint
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 143.97492283094428
        for: 185.81322689145986
      wind:
        speed: 0.0
        heading: -0.7426172393925503
        kind: steady
      reports:
        delay: 6.540688787241461
        repeat: 0.0
      tracks:
        interval: 0.0
        error: 0.0
        loss: 0.0
        noise: 1.6387896135815498
        states_noise: true
        outliers: 0.0
        coast: 12.448792353929745
        freeze: 0.0
      detector:
        interval: 6.5856967161284885
        skew: -0.0
      site_offset: 1.0
      odometry_noise: 0.0
      goal:
        creep: 0.0
        jitter: 0.0
      pose:
        delay: 4.974900883506491
        yaw_error: 0.021951723957050993
        lost_from: 354.81622143928143
        lost_for: 0.0
      early_commands: 0.3
      changes:
        count: 0
        interval: 74.59885975359047
      freeze:
        from: 93.9676372924562
        for: 0.0
    watchdog_timeout: 19.757090148385466
    boldness: 0.922058835844384
    sites:
      s0:
        x: 0.0
        y: 0.0
        speed: 20.199832120661778
        range: 958.9337688634448
        position_error: 18.108763916359308
        capture_radius: 0.0
        pursuers: -1
    goal:
      x: 2570.112877495688
      y: -1181.1445124891177
    filter_commands: false
    max_delay: 0.0
