/**:
  ros__parameters:
    knowledge_level: 3
    control_rate: 1.3552921496429433
    margin: 0.12276139339576084
    latency: 0.0
    heartbeat_timeout: 2.2135448809250176
    odom_timeout: 2.150147547498683
    goal_tolerance: 0.900690630780429
    vehicle:
      speed: 1.7355447664530936
      drift: 0.0
      response_time: 0.0
      can_stop: true
    sim:
      start:
        yaw: -2.474895447504454
        time: 0.0
        x: 535959.7914074387
        y: 3861944.5259417347
        speed: 0.0
      seed: 1516577101
      time_limit: 1247.780379905403
      launch:
        trigger: 1.2
        delay: 3.1030823855504517
        interval: 8.455412764313408
        noise: 0.0
        refined_after: 0.0
      guidance: feint
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 60.92764825910818
        for: 0.0
      wind:
        speed: 0.0
        heading: -2.4629349642818474
        kind: gusty
      reports:
        delay: 0.0
        repeat: 0.0
      tracks:
        interval: 0.0
        error: 0.0
        loss: 0.0
        noise: 0.0
        states_noise: false
        outliers: 0.0
        coast: 0.0
        freeze: 0.7075709748400856
      detector:
        interval: 0.7378482936416725
        skew: -0.0
        blind_from: -155972.54748817536
        blind_for: 155974.14370757662
      site_offset: 1.0
      odometry_noise: 0.0
      goal:
        creep: 0.0
        jitter: 0.0
      pose:
        delay: 0.0
        yaw_error: 0.0
        lost_from: 80.69833832478727
        lost_for: 0.0
      early_commands: 0.3
      changes:
        count: 0
        interval: 41.036336525241914
      freeze:
        from: 56.08491442205501
        for: 0.0
      scans:
        ids: changing
        unseen: 0.0
        missed: 0.06388285335284133
        clutter: 0.0
    watchdog_timeout: 0.0
    boldness: 0.0
    sites:
      s0:
        x: 535933.4213914338
        y: 3861804.4976893156
        speed: 1.8952963265949703
        range: 17.803339526097115
        position_error: 0.0
        capture_radius: 0.21047308951146448
        pursuers: -1
      s1:
        x: 535896.8246023838
        y: 3861725.3064071746
        speed: 2.210816941451892
        range: 23.030677298686562
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s2:
        x: 535930.1914774786
        y: 3861740.8394443784
        speed: 1.3892462721648149
        range: 13.11206091574167
        position_error: 0.0
        capture_radius: 0.6624733508561711
        pursuers: -1
        flight_time: 15.938340705253246
      s3:
        x: 535957.3717109017
        y: 3861748.1727161845
        speed: 2.2291373098095644
        range: 14.377587577341282
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s4:
        x: 536004.3347873868
        y: 3861783.0034084534
        speed: 1.4637423036667006
        range: 19.4656503620944
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s5:
        x: 535922.8086548569
        y: 3861750.9646891374
        speed: 2.5268464242488706
        range: 13.48669413172134
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s6:
        x: 535929.6050609937
        y: 3861706.5514770043
        speed: 1.7822414251150094
        range: 22.83973146561609
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s7:
        x: 536021.8970349971
        y: 3861884.8435635027
        speed: 2.304760731996586
        range: 19.6704886280039
        position_error: 0.0
        capture_radius: 1.0576067285870139
        pursuers: -1
      s8:
        x: 535831.537457058
        y: 3861714.325149426
        speed: 1.476741928412344
        range: 11.462301671722837
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s9:
        x: 535936.6914128895
        y: 3861849.6274211975
        speed: 2.0854330035475193
        range: 23.176766289868336
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s10:
        x: 535938.4648166962
        y: 3861846.785606802
        speed: 1.5910802887115578
        range: 13.189439964901299
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s11:
        x: 535884.0123551546
        y: 3861884.1645785663
        speed: 1.8324466054877788
        range: 17.17906293066617
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s12:
        x: 535953.8623487067
        y: 3861741.5803282037
        speed: 1.6310635237003133
        range: 20.283642425244608
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s13:
        x: 535932.9017317262
        y: 3861788.617215326
        speed: 2.0908680276431837
        range: 21.40944849217905
        position_error: 0.0
        capture_radius: 0.5225573405488302
        pursuers: -1
      s14:
        x: 535965.6643643556
        y: 3861702.351285136
        speed: 1.8316764759096746
        range: 13.448297541570152
        position_error: 0.0
        capture_radius: 0.01506963033151214
        pursuers: -1
      s15:
        x: 536018.300086942
        y: 3861810.1367618474
        speed: 2.53510935383182
        range: 14.030471280456672
        position_error: 0.0
        capture_radius: 1.1662853960181787
        pursuers: -1
      s16:
        x: 536004.3640630568
        y: 3861783.0135818194
        speed: 1.4815831101730204
        range: 20.70793578484844
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s17:
        x: 535853.7303480972
        y: 3861783.8093748568
        speed: 1.353305742725654
        range: 18.904514549491218
        position_error: 0.0
        capture_radius: 1.8304711052359877
        pursuers: 4
        flight_time: 23.46680508223303
      s18:
        x: 535924.8382951842
        y: 3861826.9900477165
        speed: 1.9159360250685755
        range: 12.102796517479774
        position_error: 0.0
        capture_radius: 1.0694177070821393
        pursuers: -1
    goal:
      x: 535959.6867916938
      y: 3861686.2269594762
    filter_commands: false
    max_delay: 0.05
    detections_topic: detections
