# yaml-language-server: $schema=scenario.schema.json
version: 1
title: A bridge drops out once, and stays in service (A)
about: >
  The fault is over by the time that the bridge is probed. To retire the bridge would waste a spare, so it is only
  recorded as a glitch, and is suspect for a minute.

robot: cable-layer-3
job: {metres: 1}

faults:
  - {at-seconds: 2, component: head.bridge1, fault: open, for-seconds: 0.09}

expect:
  incidents:
    - {component: head.bridge1, glitch: true, class: A, procedure: none, level: 0}
  ending: done
  level: 0
