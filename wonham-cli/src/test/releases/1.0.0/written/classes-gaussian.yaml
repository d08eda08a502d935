format: 1
states: [long, brief, open]
transitions:
  - [0.95, 0.05, 0.0]
  - [0.2, 0.5, 0.3]
  - [0.0, 0.15, 0.85]
initial: stationary
sensor:
  kind: gaussian
  mean: [0.9890002236862698, 0.9890002236862698, 2.9925866657980937]
  sd: [0.628140402826304, 0.628140402826304, 0.4845255430250551]
  classes: [shut, shut, open]
fixed: [transitions]
fit:
  log_likelihood: -368.1602758043293
  aic: 744.3205516086585
  bic: 759.2925643598965
  parameters: 4
  observations: 312
  converged: true
  iterations: 8
  standard_errors:
    sensor:
      mean: [0.047806648251087665, 0.047806648251087665, 0.050636451678734914]
      sd: [0.036906911236185294, 0.036906911236185294, 0.0381947995008786]
  intervals:
    "mean in state long": [0.8953009148925632, 1.0826995324799764]
    "mean in state brief": [0.8953009148925632, 1.0826995324799764]
    "mean in state open": [2.8933410442028706, 3.091832287393317]
    "sd in state long": [0.559813896367719, 0.7048063083514825]
    "sd in state brief": [0.559813896367719, 0.7048063083514825]
    "sd in state open": [0.41516150009920805, 0.5654787396895533]
