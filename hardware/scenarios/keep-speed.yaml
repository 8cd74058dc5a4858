# yaml-language-server: $schema=scenario.schema.json
version: 1
title: A motor dies, and pull pays for it (B2, E2)
about: >
  The same fault as in keep-pull, and the same class. Under the policy speed, the five drives that are left keep their
  pace and carry no more than before, so the robot pulls less.

robot: cable-layer-3
policy: speed
job: {metres: 1}

faults:
  - {at-metres: 0.4, component: mid.motor-left, fault: dead}

expect:
  incidents:
    - {component: mid.motor-left, class: B2, procedure: E2, level: 1, recovered-within-seconds: 1}
  ending: done
  pull: 0.833
  speed: 1
