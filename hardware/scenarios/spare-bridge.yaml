# yaml-language-server: $schema=scenario.schema.json
version: 1
title: A spare bridge takes over a drive (B1, D)
about: >
  Left alone, a dead bridge would take its whole segment out, and the robot would crawl on with two thirds of its
  pull. That makes it class B. A spare makes the loss good in full, so it is B1, and the procedure is D.

robot: cable-layer-3
seed: 1               # of the noise and the timing in a simulation

job:
  metres: 1           # of cable to lay
  metres-per-second: 0.2

faults:
  - at-metres: 0.4    # or at-seconds, from the start of the job
    component: mid.bridge0
    fault: dead       # segbot inject --list names them all

expect:
  incidents:          # any other incident is a miss
    - component: mid.bridge0
      class: B1
      procedure: D
      level: 0
      detected-within-seconds: 0.2
      recovered-within-seconds: 0.5
  ending: done
  least-metres: 0.98
  level: 0
