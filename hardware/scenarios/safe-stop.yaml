# yaml-language-server: $schema=scenario.schema.json
version: 1
title: The feeder motor dies, and the robot stops safely (C3, F)
about: >
  Nothing can stand in for the feeder's motor. Driving on would drag the cable, so the robot stops within centimetres,
  opens the clutch and latches. It can still be backed out with segbot retrieve.

robot: cable-layer-3
job: {metres: 2}

faults:
  - {at-metres: 0.5, component: tail.motor-tool, fault: dead}

expect:
  incidents:
    - {component: tail.motor-tool, class: C3, procedure: F, level: 4, detected-within-seconds: 0.5}
  ending: stopped
  most-metres: 0.6
