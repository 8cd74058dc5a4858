# yaml-language-server: $schema=scenario.schema.json
version: 1
title: Water reaches one supply after another, a second apart
about: >
  The long robot runs into water, and loses a segment every second. Each loss is planned for and verified before the
  next. Speed goes first, then pull, and the robot passes through every level in six seconds. It stops when only the
  tail drives.

robot: cable-layer-8
job: {metres: 5}

faults:
  - {at-seconds: 2, component: head.supply, fault: dead}
  - {at-seconds: 3, component: mid1.supply, fault: dead}
  - {at-seconds: 4, component: mid2.supply, fault: dead}
  - {at-seconds: 5, component: mid3.supply, fault: dead}
  - {at-seconds: 6, component: mid4.supply, fault: dead}
  - {at-seconds: 7, component: mid5.supply, fault: dead}
  - {at-seconds: 8, component: mid6.supply, fault: dead}

expect:
  incidents:
    - {component: head.supply, class: B2, procedure: E1, level: 1, pull: 1, speed: 0.875}
    - {component: mid1.supply, class: B2, procedure: E1, level: 1, pull: 1, speed: 0.75}
    - {component: mid2.supply, class: B2, procedure: E3, level: 2, pull: 0.938, speed: 0.667}
    - {component: mid3.supply, class: B2, procedure: E2, level: 2, pull: 0.75, speed: 0.667}
    - {component: mid4.supply, class: B2, procedure: E2, level: 2, pull: 0.563, speed: 0.667}
    - {component: mid5.supply, class: B2, procedure: E2, level: 3, pull: 0.375, speed: 0.667}
    - {component: mid6.supply, class: C3, procedure: F, level: 4}
  ending: stopped
