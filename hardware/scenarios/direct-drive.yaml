# yaml-language-server: $schema=scenario.schema.json
version: 1
title: An ATmega dies, and its Pi drives the bridges (C2, E1)
about: >
  The tail's ATmega answers neither its own Pi nor its guardian, so the chip is blamed and not the link. The Pi takes
  the bridges over its direct path. That path has no encoder and a slower loop, so speed falls to three quarters.

robot: cable-layer-3
job: {metres: 1}

faults:
  - {at-metres: 0.4, component: tail.mcu, fault: dead}

expect:
  incidents:
    - {component: tail.mcu, class: C2, procedure: E1, level: 1, recovered-within-seconds: 1}
  ending: done
  pull: 1
  speed: 0.75
