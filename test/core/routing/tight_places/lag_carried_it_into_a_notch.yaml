/**:
  ros__parameters:
    knowledge_level: 2
    control_rate: 4.553694075569953
    margin: 0.013939116793233765
    latency: 0.3983365549387003
    heartbeat_timeout: 1.073485569983272
    goal_tolerance: 0.08153513225396301
    vehicle: {speed: 0.3486937909962474, drift: 0.0, response_time: 0.11847476189388031, can_stop: true, max_turn_rate: 2.0724637683851186}
    sim:
      start: {yaw: 0.0828034833570519, time: 0.0, x: 475723.7604691863, y: 4265501.548967198}
      seed: 495658231
      time_limit: 341.3536929569171
      launch: {trigger: 1.5, delay: 3.6040731219793534, interval: 1.6018423695434405}
      guidance: feint
      lag: 0.04688786067626135
      wind: {speed: 0.0, heading: 2.2858516314380646, kind: hostile}
      reports: {delay: 0.3983365549387003, repeat: 0.7073326839546211}
      tracks: {interval: 0.0, error: 0.0, loss: 0.0}
      detector: {interval: 0.21960192832559514, blind_from: 38.87034425012682, blind_for: 8.751505580313797}
    sites:
      s0: {x: 475729.4822122187, y: 4265505.870637425, speed: 0.29834011928798415, range: 1.63070264507926, capture_radius: 0.0, pursuers: -1}
      s1: {x: 475728.91546813323, y: 4265503.227426787, speed: 0.2525374497719646, range: 1.0090880986651, capture_radius: 0.06349639193803226, pursuers: -1}
      s2: {x: 475729.20128554653, y: 4265506.191978184, speed: 0.258687301685541, range: 1.1041167385071629, capture_radius: 0.0, pursuers: -1}
      s3: {x: 475726.56033134635, y: 4265504.388309772, speed: 0.28946386794928003, range: 1.8837032176002217, capture_radius: 0.0, pursuers: -1}
      s4: {x: 475725.818673886, y: 4265508.149239582, speed: 0.29703835466407696, range: 1.5916519704204872, capture_radius: 0.0, pursuers: -1}
      s5: {x: 475724.699596367, y: 4265507.312530128, speed: 0.33733433666744833, range: 1.9882436192929664, capture_radius: 0.0, pursuers: -1}
      s6: {x: 475725.8540759973, y: 4265501.165017431, speed: 0.2762973513222887, range: 1.4308321706228802, capture_radius: 0.0, pursuers: -1}
    goal: {x: 475734.631390915, y: 4265512.392259885}
