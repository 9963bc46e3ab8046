/**:
  ros__parameters:
    knowledge_level: 1
    control_rate: 5.423285219222089
    margin: 1.325638532922001
    latency: 0.0
    heartbeat_timeout: 0.46890939210976973
    odom_timeout: 0.5574150756108239
    goal_tolerance: 3.27635841147715
    vehicle:
      speed: 37.271864618319036
      drift: 0.0
      response_time: 0.0
      can_stop: false
      max_turn_rate: 3.1018612146463944
      yaw_error: 0.0
    sim:
      start:
        yaw: -3.134068881988177
        time: 0.0
        x: 107.53732023703435
        y: -205.8566974476606
        speed: 0.0
      seed: 1324595190
      time_limit: 107.89658380715346
      launch:
        trigger: 0.0
        delay: 0.10096969110759378
        interval: 0.5900900444312744
        noise: 0.0
        refined_after: 0.0
      guidance: feint
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 4.743272735035599
        for: 0.0
      wind:
        speed: 0.0
        heading: 2.4179286772399218
        kind: steady
      reports:
        delay: 0.0
        repeat: 0.9677313060258498
      tracks:
        interval: 0.17222909192492902
        error: 2.5943333990490136
        loss: 0.11043199321051889
        noise: 0.803549380358245
        states_noise: true
        outliers: 0.0
        coast: 0.3284013252322607
        freeze: 0.0
      detector:
        interval: 0.1843900808417078
        skew: -0.0
        blind_from: 8.280862153590908
        blind_for: 1000000000.0
      site_offset: 1.0
      odometry_noise: 0.0
      goal:
        creep: 0.0
        jitter: 0.0
      pose:
        delay: 0.03105753276131749
        yaw_error: -0.0
        lost_from: 4.8774106383945215
        lost_for: 0.4999409435370869
      early_commands: 1.0
      changes:
        count: 0
        interval: 3.406167233172914
      freeze:
        from: 7.751587060451765
        for: 1.4756059807885273
    watchdog_timeout: 0.5531702425251234
    boldness: 1.0
    sites:
      s0:
        x: 0.0
        y: 0.0
        speed: 50.21780985208825
        range: 65.527168229543
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
      s1:
        x: -4.397987211943791
        y: -80.67229036770277
        speed: 56.025912406425185
        range: 42.58190989255699
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
    goal:
      x: -43.4403134252579
      y: 185.1138346187609
    fence:
    - 1154.1616958195393
    - -10.847362677202273
    - -60.57766623110934
    - 882.9349054229473
    - -1193.4278343747178
    - 90.54324048648482
    - 248.45898950357895
    - -969.8032280470039
    filter_commands: false
    max_delay: 0.05
