format: 1
states: [long, brief, open]
transitions:
  - [0.95, 0.05, 0.0]
  - [0.2, 0.5, 0.3]
  - [0.0, 0.15, 0.85]
initial: stationary
sensor:
  kind: poisson
  mean: [2.1021801823425292, 2.1021801823425292, 8.828351449233754]
  classes: [shut, shut, open]
fixed: [transitions]
fit:
  log_likelihood: -725.5386077264037
  aic: 1455.0772154528074
  bic: 1462.5632218284263
  parameters: 2
  observations: 312
  converged: true
  iterations: 6
  standard_errors:
    sensor:
      mean: [0.11307960665946713, 0.11307960665946713, 0.3038792852648408]
  intervals:
    "mean in state long": [1.8918315170402034, 2.3359170619736314]
    "mean in state brief": [1.8918315170402034, 2.3359170619736314]
    "mean in state open": [8.252405130561616, 9.444493826720736]
