format: 1
states: 3
values: [-1.0369999998496322, 1.0710000155702257, 2.9619999987893095]
transitions:
  left:
    - [1.0, 0.0]
    - [0.5, 0.5]
    - [0.0, 1.0]
  right:
    - [0.7, 0.2, 0.1]
    - [0.1, 0.2, 0.7]
initial: stationary
sensor:
  kind: laplace
  mean: [-1.0369999998496322, 1.0710000155702257, 2.9619999987893095]
  scale: 0.32265452849586923
fixed: [transitions]
fit:
  log_likelihood: -423.1754276450566
  aic: 854.3508552901131
  bic: 869.3228680413511
  parameters: 4
  observations: 312
  converged: true
  iterations: 45
  standard_errors:
    sensor:
      mean: [0.03293068341195504, 0.04004573363983608, 0.03746200960900431]
      scale: 0.019833079539252545
  intervals:
    "mean in state 1": [-1.1015429533233547, -0.9724570463759097]
    "mean in state 2": [0.9925118199016629, 1.1494882112387885]
    "mean in state 3": [2.888575809167168, 3.0354241884114512]
    scale: [0.28603271610798403, 0.36396516515820265]
