# yaml-language-server: $schema=scenario.schema.json
version: 1
title: The feeder takes a bridge from a drive, which borrows another (C1, C2)
about: >
  The robot cannot work without its feeder, so a fault of the feeder's bridge is class C. The first time, the tail's
  spare takes over: C1. The second time no spare is left, and the same fault is C2. The feeder takes a drive's bridge,
  and that drive borrows one from mid. A lent bridge reads no encoder, which costs a tenth of the speed.

robot: cable-layer-3
job: {metres: 1.2}

faults:
  - {at-metres: 0.3, component: tail.bridge2, fault: dead}
  - {at-metres: 0.7, component: tail.bridge3, fault: dead}

expect:
  incidents:
    - {component: tail.bridge2, class: C1, procedure: D, level: 0, recovered-within-seconds: 1}
    - {component: tail.bridge3, class: C2, procedure: E1, level: 1, recovered-within-seconds: 1}
  ending: done
  pull: 1
  speed: 0.9
