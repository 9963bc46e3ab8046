/**:
  ros__parameters:
    knowledge_level: 1
    control_rate: 2.792354934164975
    margin: 0.860803044983281
    latency: 0.0
    heartbeat_timeout: 0.0
    goal_tolerance: 11.562854244796556
    vehicle:
      speed: 35.537995581627946
      drift: 0.0
      response_time: 0.0
      can_stop: true
    sim:
      start:
        yaw: 2.26214565196904
        time: 0.0
        x: 514709.7375865273
        y: 3939577.541292319
        speed: 30.22090789630859
      seed: 1720668352
      time_limit: 183.3681305710682
      launch:
        trigger: 1.2
        delay: 2.723766634090696
        interval: 1.0793452400960588
        noise: 0.0
        refined_after: 0.0
      guidance: collision
      lag: 0.0
      turn_lag: 0.0
      turn_back:
        from: 4.6360399156662355
        for: 0.0
      wind:
        speed: 0.0
        heading: -2.615143844120511
        kind: hostile
      reports:
        delay: 0.0
        repeat: 0.011288525716073305
      tracks:
        interval: 0.04951020638484274
        error: 0.0
        loss: 0.7632329679673016
        noise: 4.416857284069588
        states_noise: true
        outliers: 0.0
        coast: 0.9832380651234426
        freeze: 0.0
      detector:
        interval: 0.35812066287305255
        skew: 0.0
      site_offset: 1.0
      odometry_noise: 0.05812907914435586
      goal:
        creep: 0.0
        jitter: 0.0
    boldness: 0.7164219486866431
    sites:
      s0:
        x: 514491.3402876334
        y: 3939728.3832305553
        speed: 66.97885935557863
        range: 231.25708489593111
        position_error: 0.0
        capture_radius: 0.0
        pursuers: -1
    goal:
      x: 514193.85030566517
      y: 3939933.5930312998
    filter_commands: false
