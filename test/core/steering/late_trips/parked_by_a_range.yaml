/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 4.410931644946221
    margin: 8.502917310737663
    latency: 0.40994186213333916
    heartbeat_timeout: 1.0900702888427438
    odom_timeout: 0.53317929042293
    goal_tolerance: 26.560092617031756
    vehicle:
      speed: 153.03678154262738
      drift: 0.0
      response_time: 0.0
      can_stop: true
      max_turn_rate: 1.111424080333386
      yaw_error: 0.0
      max_acceleration: 1025.2282812247556
    sim:
      start:
        yaw: -1.0520539395518704
        time: 1800000000.0
        x: 485041.3977534546
        y: 2785774.5181401228
        speed: 0.0
      seed: 1900627132
      time_limit: 257.6799421686593
      launch:
        trigger: 1.0
        delay: 2.4714730955627986
        interval: 10.139450493491623
        noise: 0.0
        refined_after: 0.0
      guidance: pure
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 5.030557775007861
        for: 0.0
      wind:
        speed: 0.0
        heading: 2.920325070066003
        kind: gusty
      reports:
        delay: 0.20128177848102446
        repeat: 0.2670158808058156
      tracks:
        interval: 0.0
        error: 0.0
        loss: 0.0
        noise: 0.0
        states_noise: false
        outliers: 0.0
        coast: 0.8093321756279624
        freeze: 0.8631007601410642
      detector:
        interval: 0.22670947556980162
        skew: 0.2086600836523147
        blind_from: 6.3513128236585
        blind_for: 1000000000.0
      site_offset: 1.0
      odometry_noise: 0.7266956826203105
      goal:
        creep: 0.0
        jitter: 0.0
      pose:
        delay: 0.22019035920710422
        yaw_error: 0.0
        lost_from: 2.408654501744649
        lost_for: 0.0
      early_commands: 1.0
      changes:
        count: 0
        interval: 1.8337308621126363
      freeze:
        from: 4.296688208773769
        for: 3.8193216481011154
      scans:
        ids: changing
        unseen: 0.20128177848102446
        missed: 0.22859808594648834
        clutter: 0.0
    watchdog_timeout: 0.6801284267094048
    boldness: 0.6204072634303671
    sites:
      s0:
        x: 486379.74302596046
        y: 2785871.422986445
        speed: 94.273263069113
        range: 511.06482320442893
        position_error: 0.0
        capture_radius: 20.137029136206177
        pursuers: 4
    waypoints:
    - 487607.724317209
    - 2786471.375167709
    - 487703.19740325795
    - 2786049.1098615387
    filter_commands: false
    max_delay: 0.05
    detections_topic: detections
