/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 0.522668928708432
    margin: 0.056329134846726525
    latency: 0.0
    heartbeat_timeout: 6.091220314785688
    odom_timeout: 2.58837241219667
    goal_tolerance: 0.09840742246577765
    vehicle:
      speed: 0.08640337939286945
      drift: 0.0
      response_time: 0.0
      can_stop: false
      max_turn_rate: 0.21443866222649044
      yaw_error: 0.0
      max_turn_acceleration: 0.14122355641137588
    sim:
      start:
        yaw: -0.9844510052707354
        time: 1800000000.0
        x: -3.2282330345500725
        y: -1.0892060921256834
        speed: 0.0
      seed: 497209650
      time_limit: 924.6604264593674
      launch:
        trigger: 1.0
        delay: 11.426451649853036
        interval: 24.69841170825449
        noise: 0.0
        refined_after: 9.155508137221588
      guidance: pure
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 60.81897680459464
        for: 20.743837698489923
      wind:
        speed: 0.0
        heading: -2.551544390597636
        kind: hostile
      reports:
        delay: 0.0
        repeat: 0.8805297517815205
      tracks:
        interval: 0.0
        error: 0.02817079038397278
        loss: 0.0
        noise: 0.0
        states_noise: true
        outliers: 0.0
        coast: 0.0
        freeze: 0.0
      detector:
        interval: 1.9132570257640944
        skew: -0.0
        blind_from: 23.472224275418366
        blind_for: 1000000000.0
      site_offset: 1.0
      odometry_noise: 5.950311409221242e-05
      goal:
        creep: 0.0
        jitter: 0.0
      pose:
        delay: 0.046955223670717326
        yaw_error: 0.0
        lost_from: 10.057275679889516
        lost_for: 17.77106996463133
      early_commands: 1.0
      changes:
        count: 0
        interval: 19.920799511813044
      freeze:
        from: 21.86409530641851
        for: 0.0
      scans:
        ids: steady
        unseen: 0.0
        missed: 0.0
        clutter: 0.0
    watchdog_timeout: 0.0
    boldness: 0.8188287072364434
    sites:
      s0:
        x: 0.0
        y: 0.0
        speed: 0.07076006647796808
        range: 1.9681484493155528
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
    goal:
      x: 3.305323614728775
      y: 0.21653837749404514
    filter_commands: false
    max_delay: 0.0
    detections_topic: detections
