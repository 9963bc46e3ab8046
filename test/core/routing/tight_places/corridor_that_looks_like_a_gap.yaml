/**:
  ros__parameters:
    knowledge_level: 3
    control_rate: 2.2885082756655737
    margin: 0.014986601526591953
    latency: 0.0
    heartbeat_timeout: 0.8983896704183424
    goal_tolerance: 0.08791091878072593
    vehicle: {speed: 0.478386106512137, drift: 0.10663200305569094, response_time: 0.21696761529181915, can_stop: true}
    sim:
      start: {yaw: -1.9876541058266273, time: 1800000000.0, x: 5.681541134010127, y: 4.978928158290788}
      seed: 1864615742
      time_limit: 185.0564199640047
      launch: {trigger: 0.0, delay: 1.0026671274751688, interval: 1.2989206074156514}
      guidance: proportional
      lag: 0.21696761529181915
      wind: {speed: 0.106075648787904, heading: 2.2183523077528795, kind: hostile}
      reports: {delay: 0.0, repeat: 0.0}
      tracks: {interval: 0.0, error: 0.07518824385316224, loss: 0.0}
      detector: {interval: 0.4369658657708664, blind_from: 6.996269519310052, blind_for: 2.474857780105084}
    sites:
      s0: {x: 0.0, y: 0.0, speed: 0.8925582092088522, range: 1.5827026110998081, capture_radius: 0.17551576451471054, pursuers: -1}
      s1: {x: -3.7439589706278458, y: 1.2059573966933284, speed: 0.8920790816595002, range: 1.1664527326671366, capture_radius: 0.0025674365300833242, pursuers: -1}
      s2: {x: 2.2120189299763564, y: 4.004673702040221, speed: 0.9209438026616001, range: 0.9581756591039712, capture_radius: 0.0, pursuers: -1}
      s3: {x: 1.9887315831313326, y: -2.5365913357270657, speed: 0.6347279702750551, range: 1.664414788016502, capture_radius: 0.0, pursuers: 1}
      s4: {x: -3.7650902521760887, y: -1.8476306374440437, speed: 0.8958294108801074, range: 1.3710324738754656, capture_radius: 0.023676292474567692, pursuers: -1}
    goal: {x: -4.670045136647113, y: -4.364040140294887}
