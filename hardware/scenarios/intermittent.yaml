# yaml-language-server: $schema=scenario.schema.json
version: 1
title: The third glitch in a minute is a failure (A, A, B1)
about: >
  A loose contact opens every two seconds, and passes every probe. Twice it is let off as a glitch. The third time,
  the bridge is retired and a spare takes its place, which ends the interruptions.

robot: cable-layer-3
job: {metres: 1.8}

faults:
  - {at-seconds: 2, component: head.bridge1, fault: open, for-seconds: 0.09, every-seconds: 2}

expect:
  incidents:
    - {component: head.bridge1, glitch: true, class: A}
    - {component: head.bridge1, glitch: true, class: A}
    - {component: head.bridge1, class: B1, procedure: D, level: 0, detected-within-seconds: 4.5}
  ending: done
  level: 0
