# yaml-language-server: $schema=scenario.schema.json
version: 1
title: One part after another, through every level
about: >
  Spares absorb the first two faults. Then the drives go one by one, and each costs a sixth of the pull, until only
  one segment can drive. With no reconfiguration, the robot would have stopped at the second fault.

robot: cable-layer-3
policy: speed
job: {metres: 10}

faults:
  - {at-metres: 0.8, component: mid.bridge0, fault: dead}
  - {at-metres: 1.6, component: tail.bridge2, fault: dead}
  - {at-metres: 2.6, component: mid.motor-left, fault: dead}
  - {at-metres: 3.6, component: head.motor-right, fault: dead}
  - {at-metres: 4.6, component: tail.motor-left, fault: dead}
  - {at-metres: 5.6, component: mid.motor-right, fault: dead}
  - {at-metres: 6.6, component: head.motor-left, fault: dead}

expect:
  incidents:
    - {component: mid.bridge0, class: B1, procedure: D, level: 0}
    - {component: tail.bridge2, class: C1, procedure: D, level: 0}
    - {component: mid.motor-left, class: B2, procedure: E2, level: 1, pull: 0.833}
    - {component: head.motor-right, class: B2, procedure: E2, level: 2, pull: 0.667}
    - {component: tail.motor-left, class: B2, procedure: E2, level: 2, pull: 0.5}
    - {component: mid.motor-right, class: B2, procedure: E2, level: 3, pull: 0.333}
    - {component: head.motor-left, class: C3, procedure: F, level: 4}
  ending: stopped
  least-metres: 6.5
  most-metres: 6.8
