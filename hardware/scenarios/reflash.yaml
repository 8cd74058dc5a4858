# yaml-language-server: $schema=scenario.schema.json
version: 1
title: Damaged firmware is written again in the duct (C1, D)
about: >
  The tail's ATmega finds a flash page that fails its checksum, and stays in its bootloader. Left alone, that would
  stop the feeder. Its Pi carries a known-good image, and writes it over the bus.

robot: cable-layer-3
job: {metres: 1}

faults:
  - {at-seconds: 1, component: tail.firmware, fault: dead}

expect:
  incidents:
    - {component: tail.firmware, class: C1, procedure: D, level: 0, recovered-within-seconds: 5}
  ending: done
  level: 0
