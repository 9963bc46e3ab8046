/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 2.7331294443741974
    margin: 14.287987695192603
    latency: 0.0
    heartbeat_timeout: 0.0
    odom_timeout: 0.5309170289562815
    goal_tolerance: 30.35454881663715
    vehicle:
      speed: 97.24537789250752
      drift: 0.0
      response_time: 0.0
      can_stop: true
    sim:
      start:
        yaw: 0.795902388887471
        time: 0.0
        x: 3408.2216852150423
        y: 1762.5124174780888
        speed: 0.0
      seed: 1275480711
      time_limit: 844.1896733794562
      launch:
        trigger: 0.0
        delay: 5.11114326602761
        interval: 11.277991010694189
        noise: 0.0
        refined_after: 0.0
      guidance: proportional
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 14.67824704938034
        for: 0.0
      wind:
        speed: 0.0
        heading: 1.7483891988216893
        kind: hostile
        veer: 0.0
      gust:
        speed: 0.0
      reports:
        delay: 0.0
        repeat: 0.5251163846773947
      tracks:
        interval: 0.0
        error: 0.0
        loss: 0.0
        noise: 0.0
        states_noise: true
        outliers: 0.0
        coast: 0.0
        freeze: 0.9188197750474354
      detector:
        interval: 0.3658809508852111
        skew: 0.0
      site_offset: 1.0
      odometry_noise: 0.0
      goal:
        creep: 0.0
        jitter: 0.0
      pose:
        delay: 0.0
        yaw_error: 0.0
        lost_from: 33.24070808250692
        lost_for: 0.0
      early_commands: 0.0
      changes:
        count: 0
        interval: 11.95032767147876
      freeze:
        from: 24.399155141506945
        for: 0.0
    watchdog_timeout: 0.0
    boldness: 1.0
    sites:
      s0:
        x: 0.0
        y: 0.0
        speed: 69.50262014271588
        range: 607.0909763327429
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s1:
        x: 2059.521653386733
        y: 2422.369067247481
        speed: 97.12490196840119
        range: 637.3974568098546
        position_error: 0.0
        capture_radius: 4.64764480931884
        pursuers: -1
      s2:
        x: 933.6585461594561
        y: -2503.586616004186
        speed: 55.94489643367928
        range: 678.681080684557
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s3:
        x: 1937.7341577043771
        y: -2443.4972143169243
        speed: 73.04886966734664
        range: 568.1605603483943
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s4:
        x: -2509.292915846524
        y: 180.98324224632864
        speed: 86.09069864662543
        range: 712.4454991543131
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s5:
        x: 263.8437723675877
        y: 1092.8341948550485
        speed: 89.82940749133353
        range: 668.3934624611844
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 2
      s6:
        x: 1271.6562713019525
        y: -404.08092045580804
        speed: 79.34659323769978
        range: 680.7095514734252
        position_error: 0.0
        capture_radius: 0.5779609493982273
        pursuers: 2
      s7:
        x: 1306.2060562452975
        y: -1660.3706845361792
        speed: 96.13801240559317
        range: 566.3663507360374
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s8:
        x: -39.61123857269184
        y: 2437.2819912166624
        speed: 89.81373581143183
        range: 733.7566447520943
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s9:
        x: 3133.307793567566
        y: 3498.9128739499656
        speed: 76.73115224112254
        range: 775.7356836898632
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 2
      s10:
        x: 2637.495306310828
        y: -3679.3821810218187
        speed: 95.54073976045349
        range: 714.4845995427949
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s11:
        x: 702.1647159528202
        y: -1100.1645676544667
        speed: 95.95127669784146
        range: 622.2252309303835
        position_error: 0.0
        capture_radius: 50.33772358570535
        pursuers: -1
      s12:
        x: -512.8357967939247
        y: 1383.685065211522
        speed: 73.91858635647182
        range: 509.8511654848352
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 4
    goal:
      x: -2478.702963715
      y: -2419.7822844329116
    fence:
    - 1441.3212908371509
    - 5652.48448578577
    - -2284.185584500657
    - 3768.8193265480813
    - -4457.311014070559
    - 346.502081118998
    - -3516.3488115655946
    - -4578.72622892964
    - -465.08401365933605
    - -3755.9976809537566
    - 1814.491347185534
    - -2556.824385126282
    - 5454.40725299242
    - -1262.6081605336753
    - 3408.228748362267
    - 2296.0410967727134
    obstacles.o0:
    - -2691.6900124489694
    - 1708.537544016173
    - -2650.737370655805
    - 1761.6375694211813
    - -2580.466592187276
    - 1765.5303557830157
    - -2629.110787583969
    - 1886.714167461843
    - -2695.6130811104867
    - 1832.3603525825974
    - -2698.7222217413187
    - 1791.8331157641785
    - -2707.2946944884957
    - 1748.4345757127846
    filter_commands: false
    max_delay: 0.0
