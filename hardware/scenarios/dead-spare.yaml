# yaml-language-server: $schema=scenario.schema.json
version: 1
title: A dead spare costs nothing, but must be found (A)
about: >
  Nothing runs on mid.bridge3, so its failure is class A and needs no procedure. It must not stay hidden all the same,
  or the next plan would count on it. Spares are tried on the test load every 5 s, for 2.5 s each, with no pause.

robot: cable-layer-3
job: {metres: 3.5}

faults:
  - {at-seconds: 1, component: mid.bridge3, fault: dead}

expect:
  incidents:
    - {component: mid.bridge3, class: A, procedure: none, level: 0, detected-within-seconds: 16}
  ending: done
  level: 0
