# yaml-language-server: $schema=robot.schema.json
# The reference robot, with every key written out. Copy it to describe your own.
# Only `name` and `segments` are required. Apart from those and `failure-rates`, the values shown are the defaults.
# docs/robot-file.md gives the range of each.
version: 1

# Letters, digits, - and _. It appears in MQTT topics and after --robot.
name: cable-layer-3

# What to keep when a defect costs something: pull, speed, or balance for the lower of the two.
policy: pull

# What the planner may do about a defect. The safe stop, F, is always enabled.
#   D   recover fully from spares      E2  keep speed, give up pull
#   E1  keep pull, give up speed       E3  give up some of both
procedures: [D, E1, E2, E3]

# From the front to the back, 2 to 32 of them. Each has a left and a right drive.
segments:
  - name: head        # its components are head.bridge0, head.motor-left and so on
    importance: 2     # resources are taken from the lowest number first
    tool: camera      # none, camera or feeder
    bridges: 4        # one for each motor; the rest are spares
    guardian: mid     # the neighbour whose Pi takes over if this segment's Pi dies

  - name: mid
    importance: 1
    tool: none
    bridges: 4
    guardian: tail

  - name: tail
    importance: 3
    tool: feeder      # exactly one segment feeds the cable, and the robot cannot work without it
    bridges: 4
    guardian: mid

# What both pull and speed must reach for levels 1, 2 and 3. Level 0 is full quality; at level 4 the robot stops.
levels: [0.75, 0.5, 0.25]

quality:
  overload: 1.5           # how far above its rating a drive may pull, running slower in return
  no-encoder-speed: 0.9   # the share of speed left when a drive has no encoder or runs on a lent bridge
  direct-speed: 0.75      # the share of speed left when a Pi drives the bridges without its ATmega

limits:
  default-metres-per-second: 0.2    # when a command names no speed
  max-metres-per-second: 0.5
  retrieve-metres-per-second: 0.1   # when backing out
  drive-amperes: 1.2                # for each drive; times the overload, it must stay within 3 A
  feeder-amperes: 2.8
  camera-amperes: 1

# The tensions must rise: tension + drag x length < release < slip < limit.
cable:
  length-metres: 3000             # what the reel holds
  tension-newtons: 25             # what the feeder holds at the start of the duct
  drag-newtons-per-metre: 0.01    # what each metre in the duct adds
  release-newtons: 100            # the feeder's segment opens the clutch
  slip-newtons: 130               # the closed clutch slips
  limit-newtons: 200              # the cable is damaged

# Failures per hour, by part or by group (bridge, motor, encoder, tension). A part that is left out never fails.
# A rate with no source is an assumption, and the analyses say so. All of these are assumptions, not measurements of
# this robot: replace them with figures for your own parts, as in
#   supply: {per-hour: 2.5e-6, source: "the maker's data sheet, table 4"}
failure-rates:
  pi: 37.0e-6           # the board alone, with nothing for crashes of its software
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
  firmware: 1.0e-6      # corruption of the image
  mcu: 5.4e-9           # the chip alone
