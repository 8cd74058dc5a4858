# yaml-language-server: $schema=robot.schema.json
# A long robot. Each segment is guarded by the one behind it, and the tail by the one in front.
# cable-layer-3.yaml explains every key.
version: 1
name: cable-layer-8

segments:
  - {name: head, importance: 2, tool: camera, guardian: mid1}
  - {name: mid1, importance: 1, guardian: mid2}
  - {name: mid2, importance: 1, guardian: mid3}
  - {name: mid3, importance: 1, guardian: mid4}
  - {name: mid4, importance: 1, guardian: mid5}
  - {name: mid5, importance: 1, guardian: mid6}
  - {name: mid6, importance: 1, guardian: tail}
  - {name: tail, importance: 3, tool: feeder, guardian: mid6}

# Failures per hour. These are assumptions, not measurements of this robot.
failure-rates:
  pi: 37.0e-6
  uplink: 5.0e-6
  supply: 4.0e-6
  switch: 3.0e-6
  bridge: 2.0e-6
  encoder: 2.0e-6
  tension: 2.0e-6
  direct: 2.0e-6
  motor: 1.3e-6
  link: 1.0e-6
  standby-link: 1.0e-6
  firmware: 1.0e-6
  mcu: 5.4e-9
