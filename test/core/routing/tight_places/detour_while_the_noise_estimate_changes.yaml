/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 6.871220150435638
    margin: 0.08338440665436292
    latency: 0.0
    heartbeat_timeout: 0.0
    goal_tolerance: 1.0099943266172817
    vehicle:
      speed: 6.419839048466643
      drift: 0.0
      response_time: 0.1673874642198301
      can_stop: true
      max_turn_rate: 2.8829901741721553
      max_acceleration: 4.773080189578934
      max_turn_acceleration: 73.41393603547303
    sim:
      start:
        yaw: -1.6731978700272907
        time: 0.0
        x: 378032.2526540791
        y: 5984902.941119598
        speed: 0.0
      seed: 1867858726
      time_limit: 299.7756146571371
      launch:
        trigger: 2.0
        delay: 0.9651813796556745
        interval: 4.232259333404592
        noise: 0.0
        refined_after: 1.1080567398087338
      guidance: collision
      lag: 0.03980352516029825
      turn_lag: 0.12758393905953186
      turn_back:
        from: 24.941252198403262
        for: 0.0
      wind:
        speed: 0.0
        heading: 1.8568975998285016
        kind: gusty
      reports:
        delay: 0.0
        repeat: 0.5077549894529665
      tracks:
        interval: 0.0
        error: 0.6305594694143446
        loss: 0.0
        noise: 0.0
        states_noise: false
        outliers: 0.0
        coast: 0.5986479037697698
        freeze: 0.0
      detector:
        interval: 0.14553455981709443
        skew: -0.0
      site_offset: 0.8355901689205534
      odometry_noise: 0.0
      goal:
        creep: 0.0
        jitter: 0.0
    boldness: 1.0
    sites:
      s0:
        x: 377953.47064001
        y: 5984874.082063643
        speed: 4.406980993904322
        range: 20.199886532345634
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s1:
        x: 378022.30617594067
        y: 5984787.459909591
        speed: 5.33714952644618
        range: 20.58757138151168
        position_error: 0.0
        capture_radius: 1.645268492076262
        pursuers: -1
      s2:
        x: 378059.16045043775
        y: 5984801.510217726
        speed: 5.0230344852516495
        range: 21.03552280564119
        position_error: 0.0
        capture_radius: 1.4848859609512772
        pursuers: -1
      s3:
        x: 377988.24560767517
        y: 5984797.33386344
        speed: 5.655925463437335
        range: 13.230060109088747
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s4:
        x: 377986.29163627705
        y: 5984798.1289667
        speed: 4.52457632113381
        range: 18.275093411441823
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s5:
        x: 377946.2896342195
        y: 5984787.280107873
        speed: 4.310937203080506
        range: 22.987710242621556
        position_error: 0.0
        capture_radius: 0.1842457762327464
        pursuers: -1
      s6:
        x: 377885.57267251436
        y: 5984886.648717912
        speed: 4.3728843642864845
        range: 23.22215855323567
        position_error: 0.0
        capture_radius: 1.7583875880104687
        pursuers: -1
        flight_time: 13.166364037238333
      s7:
        x: 377949.15131173877
        y: 5984887.512239957
        speed: 5.7206016423643
        range: 20.611090677284515
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s8:
        x: 377969.44549644535
        y: 5984836.1521597225
        speed: 3.2580471217600366
        range: 20.320325736826522
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s9:
        x: 377983.2011226729
        y: 5984956.267507772
        speed: 3.5841083746643996
        range: 19.528889582325
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s10:
        x: 377946.00726567453
        y: 5984926.955071238
        speed: 3.25540802330066
        range: 25.16277425910579
        position_error: 0.0
        capture_radius: 0.6849445307772524
        pursuers: -1
    goal:
      x: 377836.55194239767
      y: 5984887.664338301
    filter_commands: false
