/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 9.367335578600738
    margin: 30.25386760976252
    latency: 0.1328379291690153
    heartbeat_timeout: 0.3657319166656914
    odom_timeout: 0.3696954165818409
    goal_tolerance: 80.45505017605939
    vehicle:
      speed: 1002.7752718745126
      drift: 0.0
      response_time: 0.0
      can_stop: true
    sim:
      start:
        yaw: -3.076095425612034
        time: 1800000000.0
        x: 481438.112066516
        y: 3024889.716852289
        speed: 0.0
      seed: 1164635714
      time_limit: 134.820811237414
      launch:
        trigger: 0.0
        delay: 0.37510842880129186
        interval: 0.2353281056382456
        noise: 0.0
        refined_after: 0.0
      guidance: collision
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 11.041153153818124
        for: 0.0
      wind:
        speed: 0.0
        heading: -1.0387662118838423
        kind: hostile
      reports:
        delay: 0.10273703810379074
        repeat: 0.0
      tracks:
        interval: 0.26119936337032185
        error: 0.0
        loss: 0.0
        noise: 14.86995407795341
        states_noise: true
        outliers: 0.0
        coast: 0.0
        freeze: 0.0
      detector:
        interval: 0.10675394210115154
        skew: -0.030100891065224553
        blind_from: -16852.601404676752
        blind_for: 16856.09550241473
      site_offset: 1.0
      odometry_noise: 0.0
      goal:
        creep: 0.0
        jitter: 19.204837750124792
      pose:
        delay: 0.0
        yaw_error: -0.0
        lost_from: 11.510312277727618
        lost_for: 0.0
      early_commands: 0.0
      changes:
        count: 0
        interval: 4.176048361529111
      freeze:
        from: 8.2079700820282
        for: 0.0
      scans:
        ids: steady
        unseen: 0.10273703810379074
        missed: 0.0
        clutter: 0.024429565148687757
    watchdog_timeout: 0.0
    boldness: 0.10348597519255565
    sites:
      s0:
        x: 478110.5111572983
        y: 3028426.9833824234
        speed: 1209.6186359169535
        range: 1531.2833929925969
        position_error: 0.0
        capture_radius: 77.81761052859066
        pursuers: 1
      s1:
        x: 473775.56812075234
        y: 3026842.1124619497
        speed: 1655.2927386996487
        range: 1269.1488636466472
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
        flight_time: 1.8262292904595478
      s2:
        x: 474848.3180054786
        y: 3027195.941508136
        speed: 1457.058887793188
        range: 1913.7019850281945
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 3
      s3:
        x: 471044.2697543588
        y: 3026091.4182634293
        speed: 1556.4752291295435
        range: 2047.4537421486423
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 4
      s4:
        x: 473896.99631862785
        y: 3026692.353077721
        speed: 1082.8029432829362
        range: 1213.1906312550764
        position_error: 0.0
        capture_radius: 4.948616682610297
        pursuers: -1
      s5:
        x: 478731.02046151937
        y: 3031439.55123111
        speed: 1097.8517801833482
        range: 1629.5322477629643
        position_error: 0.0
        capture_radius: 77.33102296760701
        pursuers: -1
        flight_time: 1.774601023332832
    goal:
      x: 471290.6644724715
      y: 3031901.2302369443
    filter_commands: false
    max_delay: 0.5
    detections_topic: detections
