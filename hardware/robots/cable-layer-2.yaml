# yaml-language-server: $schema=robot.schema.json
# The smallest robot: two segments that guard each other. It needs both to drive, so it has the least to spare.
# cable-layer-3.yaml explains every key.
version: 1
name: cable-layer-2

segments:
  - {name: head, importance: 1, tool: camera, guardian: tail}
  - {name: tail, importance: 2, tool: feeder, guardian: head}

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
