# yaml-language-server: $schema=scenario.schema.json
version: 1
title: A motor dies, and both pay a little (B2, E3)
about: >
  The same fault as in keep-pull, and the same class. The policy balance keeps the lower of pull and speed as high as
  it can, so each falls to the square root of five sixths.

robot: cable-layer-3
policy: balance
job: {metres: 1}

faults:
  - {at-metres: 0.4, component: mid.motor-left, fault: dead}

expect:
  incidents:
    - {component: mid.motor-left, class: B2, procedure: E3, level: 1, recovered-within-seconds: 1}
  ending: done
  pull: 0.913
  speed: 0.913
