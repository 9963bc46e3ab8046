/**:
  ros__parameters:
    knowledge_level: 3
    control_rate: 16.621816835993663
    margin: 0.3204343629047407
    latency: 0.0420690427151994
    heartbeat_timeout: 0.22255472786025882
    odom_timeout: 0.1540758912416047
    goal_tolerance: 2.168468417301153
    vehicle:
      speed: 32.21781968519581
      drift: 0.44397921631510506
      response_time: 0.10354734731264018
      can_stop: false
      max_turn_rate: 3.8617220915265644
      yaw_error: 0.0
    sim:
      start:
        yaw: 0.9533934648705662
        time: 1800000000.0
        x: 587508.8223955303
        y: 2531219.6512054685
        speed: 0.36284331384483454
      seed: 365301845
      time_limit: 67.35367626394107
      launch:
        trigger: 2.0
        delay: 0.24611124811845234
        interval: 0.8923897752067516
        noise: 0.0
        refined_after: 0.058483646320218206
      guidance: collision
      lag: 0.005817485423502305
      turn_lag: 0.0008049334232237685
      turn_back:
        from: 2.6811722056085747
        for: 0.7628320874952701
      wind:
        speed: 0.14658359682554947
        heading: 0.5262702736777514
        kind: steady
      reports:
        delay: 0.0420690427151994
        repeat: 0.0
      tracks:
        interval: 0.029674118959540193
        error: 0.0
        loss: 0.0
        noise: 0.0
        states_noise: false
        outliers: 0.0
        coast: 0.19161277908579363
        freeze: 0.2251798408910234
      detector:
        interval: 0.06016189504835314
        skew: 0.0
      site_offset: 0.4334107406100445
      odometry_noise: 0.0
      goal:
        creep: 0.0
        jitter: 0.16930490946913268
      pose:
        delay: 0.0
        yaw_error: -0.0
        lost_from: 2.944254833668915
        lost_for: 0.0
      early_commands: 0.0
      changes:
        count: 0
        interval: 1.059349291866018
      freeze:
        from: 3.079256441544181
        for: 0.0
      scans:
        ids: none
        unseen: 0.0420690427151994
        missed: 0.0
        clutter: 0.0
    watchdog_timeout: 0.0
    boldness: 0.6370579150835926
    sites:
      s0:
        x: 587414.7966678255
        y: 2531168.6580894124
        speed: 40.42125602591393
        range: 43.36936834602306
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 1
      s1:
        x: 587449.963206522
        y: 2531214.2452537143
        speed: 49.970868994367365
        range: 24.35222599623442
        position_error: 0.0
        capture_radius: 0.0
        pursuers: 1
    goal:
      x: 587332.2817917808
      y: 2531139.6607407667
    filter_commands: false
    max_delay: 0.0
    detections_topic: detections
