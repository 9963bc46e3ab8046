/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 6.380371244815416
    margin: 63.68174610909944
    latency: 0.0
    heartbeat_timeout: 0.0
    goal_tolerance: 123.47750302775037
    vehicle:
      speed: 668.5852349669138
      drift: 2.6155025904834197
      response_time: 0.0
      can_stop: true
    sim:
      start:
        yaw: -1.5669684848434868
        time: 0.0
        x: 557026.8991310123
        y: 4654227.893663433
        speed: 642.442611566002
      seed: 393371098
      time_limit: 382.82294317374425
      launch:
        trigger: 2.0
        delay: 0.13771629567716906
        interval: 1.3260604592730554
        noise: 35.2797347553733
        refined_after: 0.0
      guidance: pure
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 29.591187310042187
        for: 0.0
      wind:
        speed: 1.2658591942853712
        heading: 1.443300042573786
        kind: steady
      reports:
        delay: 0.0
        repeat: 0.26794548428025167
      tracks:
        interval: 0.0
        error: 24.61811871497095
        loss: 0.054345504648767196
        noise: 0.0
        states_noise: true
        outliers: 0.0
        coast: 0.0
        freeze: 0.0
      detector:
        interval: 0.15673069193467126
        skew: 0.0
      site_offset: 1.0
      odometry_noise: 0.0
      goal:
        creep: 0.38439937144703695
        jitter: 0.0
    boldness: 1.0
    sites:
      s0:
        x: 560747.4077020213
        y: 4665597.60064017
        speed: 613.9720723334365
        range: 2469.5500605550073
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
        flight_time: 5.742564113401377
      s1:
        x: 564721.1470960658
        y: 4666743.316607363
        speed: 505.75024196210234
        range: 1666.0599125034098
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s2:
        x: 557004.2185659833
        y: 4674181.632973442
        speed: 511.38132363387433
        range: 3056.125273668767
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
        flight_time: 10.327281757359549
      s3:
        x: 564728.940416269
        y: 4666725.299423517
        speed: 829.627246373676
        range: 1484.5529846456102
        position_error: 0.0
        capture_radius: 138.59117598621674
        pursuers: -1
      s4:
        x: 557618.2717545045
        y: 4668893.327433983
        speed: 509.54169255391105
        range: 2267.7113877068377
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 2
      s5:
        x: 553875.6594791928
        y: 4664166.915556029
        speed: 547.8638546867841
        range: 1169.0360294414027
        position_error: 0.0
        capture_radius: 74.27142685452294
        pursuers: -1
        flight_time: 2.762923328357814
      s6:
        x: 567302.5426510028
        y: 4660555.660617551
        speed: 661.5136118458399
        range: 2426.6979293693616
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
        flight_time: 8.631620016879221
      s7:
        x: 559933.7493925741
        y: 4663941.463769057
        speed: 451.60055361259765
        range: 2379.4260405780115
        position_error: 0.0
        capture_radius: 1.1441368131852694
        pursuers: 2
        flight_time: 7.233667182349376
      s8:
        x: 559022.9095771323
        y: 4656983.991995033
        speed: 817.4550561899342
        range: 2852.0910870261596
        position_error: 0.0
        capture_radius: 57.78081498150588
        pursuers: -1
      s9:
        x: 555077.2088429764
        y: 4667507.610254671
        speed: 553.7774636781004
        range: 2339.5891281934564
        position_error: 0.0
        capture_radius: 142.43968678832363
        pursuers: -1
        flight_time: 8.85949693036463
      s10:
        x: 555267.6419056101
        y: 4657857.9739877535
        speed: 477.9277932440159
        range: 2258.7947240855638
        position_error: 0.0
        capture_radius: 139.8314987974653
        pursuers: -1
      s11:
        x: 554803.7122844504
        y: 4665772.4371611625
        speed: 820.4801428803904
        range: 2093.5338097346644
        position_error: 0.0
        capture_radius: 119.9710745257178
        pursuers: -1
      s12:
        x: 561911.5766953035
        y: 4671799.754281435
        speed: 784.5079418485723
        range: 2398.7358531466753
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 1
      s13:
        x: 553485.7059693643
        y: 4673054.130922806
        speed: 655.6569854880163
        range: 1266.093061812909
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 3
      s14:
        x: 555389.6794656231
        y: 4667527.766567932
        speed: 747.6684545996359
        range: 1996.635543326155
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
    goal:
      x: 557935.356218432
      y: 4682200.693413697
