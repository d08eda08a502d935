format: 1
states: [long, brief, open]
rates:
  - [-0.6, 0.6, 0.0]
  - [1.5, -5.5, 4.0]
  - [0.0, 3.0, -3.0]
initial: stationary
sensor:
  kind: gaussian
  mean: [0.5, 0.5, -1.5]
  sd: 0.3
  classes: [shut, shut, open]
fixed: [sensor.sd]
