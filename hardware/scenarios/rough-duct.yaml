# yaml-language-server: $schema=scenario.schema.json
version: 1
title: Disturbances are not defects
about: >
  A wheel slips, the cable snags, debris holds the robot back, the network drops out and the supervisor is restarted.
  Each looks like a fault for a moment. The robot may pause, but it must blame nothing, give up nothing, and finish
  the job.

robot: cable-layer-3
job: {metres: 3}

faults:
  - {at-metres: 0.3, component: head.motor-left, fault: slip}
  - {at-metres: 1.0, component: cable, fault: snag}
  - {at-metres: 1.5, component: duct, fault: obstacle}
  - {at-metres: 2.1, component: network, fault: down, for-seconds: 1}
  - {at-metres: 2.6, component: supervisor, fault: restart, for-seconds: 1}

expect:
  incidents: []
  ending: done
  least-metres: 2.95
  level: 0
