format: 1
states: [low, high]
values: [1.0, 3.0]
rates:
  - [-1.0, 1.0]
  - [2.0, -2.0]
initial: stationary
sensor:
  kind: gaussian
  mean: [0.5, 2.5]
  sd: 0.5
reduction:
  method: rank-1
  dt: 0.1
  lower:
    - rank: 1
      distance: 1.4816364413634355
      left:
        - [1.0]
        - [1.0]
      right:
        - [0.9136060735605726, 0.08639392643942737]
  upper:
    - rank: 1
      distance: 1.4816364413634355
      left:
        - [1.0]
        - [1.0]
      right:
        - [0.17278785287885473, 0.8272121471211452]
