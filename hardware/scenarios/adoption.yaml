# yaml-language-server: $schema=scenario.schema.json
version: 1
title: A Pi dies, and its guardian adopts the ATmega (B1, D)
about: >
  The ATmega of mid stops its motors within 100 ms of losing its master. The tail's Pi has a standby port on that bus,
  and takes over under a new epoch, at no cost. The robot drives on at once, but the silent Pi is blamed only after 3
  s, in case it was merely slow.

robot: cable-layer-3
job: {metres: 1.4}

faults:
  - {at-seconds: 1.5, component: mid.pi, fault: dead}

expect:
  incidents:
    - {component: mid.pi, class: B1, procedure: D, level: 0, recovered-within-seconds: 1}
  ending: done
  level: 0
