/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 0.6474273621188426
    margin: 0.008453216729367804
    latency: 0.0
    heartbeat_timeout: 3.452811324830156
    goal_tolerance: 0.13537348231147558
    vehicle: {speed: 0.12190288975922366, drift: 0.0, response_time: 0.0, can_stop: true, max_turn_rate: 1.0290989005718292}
    sim:
      start: {yaw: -1.5775373557333634, time: 0.0, x: 646295.9970379804, y: 2456483.6817970127}
      seed: 1383938410
      time_limit: 1558.6284877669318
      launch: {trigger: 2.0, delay: 5.066506165300139, interval: 9.038938542333286}
      guidance: feint
      lag: 0.0
      wind: {speed: 0.0, heading: -2.850970376374873, kind: steady}
      reports: {delay: 0.0, repeat: 0.28277185222586054}
      tracks: {interval: 0.0, error: 0.0, loss: 0.5042606266294775}
      detector: {interval: 1.5445748179800265}
    sites:
      s0: {x: 646302.4398292282, y: 2456497.2358521926, speed: 0.09323503465275224, range: 2.707469646229512, capture_radius: 0.0, pursuers: -1}
      s1: {x: 646302.2148452337, y: 2456498.3970475253, speed: 0.11666342297345458, range: 1.358560600260717, capture_radius: 0.0, pursuers: -1}
      s2: {x: 646300.5095026981, y: 2456506.6491082497, speed: 0.07191419211376791, range: 2.1935306579862632, capture_radius: 0.0, pursuers: -1}
      s3: {x: 646304.1263357206, y: 2456492.0485222396, speed: 0.06840220017610044, range: 2.5301226376122723, capture_radius: 0.2553127802672299, pursuers: -1}
      s4: {x: 646302.0520394753, y: 2456496.7703814134, speed: 0.07699190954970399, range: 2.291349116124902, capture_radius: 0.13806708070834822, pursuers: -1}
      s5: {x: 646298.1210719199, y: 2456501.6218144763, speed: 0.07914241177073168, range: 3.4478800467692667, capture_radius: 0.0, pursuers: -1}
      s6: {x: 646296.6650527543, y: 2456506.5529894354, speed: 0.12303456262834728, range: 1.6521206777685813, capture_radius: 0.0, pursuers: -1}
      s7: {x: 646304.1529930935, y: 2456503.5868068095, speed: 0.10862312994370375, range: 2.681265082855877, capture_radius: 0.25714297085805576, pursuers: -1}
    goal: {x: 646305.0831920118, y: 2456508.368179405}
