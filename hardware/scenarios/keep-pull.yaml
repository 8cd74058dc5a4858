# yaml-language-server: $schema=scenario.schema.json
version: 1
title: A motor dies, and speed pays for it (B2, E1)
about: >
  A motor has no spare, so its loss can only be contained: class B2. Five drives of six are left, and pull times speed
  may not exceed that share. Under the policy pull, they work harder and run slower. Compare keep-speed and
  keep-balance.

robot: cable-layer-3
policy: pull
job: {metres: 1}

faults:
  - {at-metres: 0.4, component: mid.motor-left, fault: dead}

expect:
  incidents:
    - {component: mid.motor-left, class: B2, procedure: E1, level: 1, recovered-within-seconds: 1}
  ending: done
  pull: 1
  speed: 0.833
