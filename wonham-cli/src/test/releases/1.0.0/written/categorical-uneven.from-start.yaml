format: 1
states: [low, high]
values: [1.0, 3.0]
rates:
  - [-0.8784585147364776, 0.8784585147364776]
  - [2.150736577077516, -2.150736577077516]
initial: stationary
sensor:
  kind: categorical
  symbols: [ok, worn, bad]
  probabilities:
    - [0.8612056620834688, 0.1387943379165312, 0.0]
    - [0.1081017524687737, 0.21840118037435158, 0.6734970671568746]
fit:
  log_likelihood: -224.04217393215296
  aic: 458.0843478643059
  bic: 476.76720935170187
  parameters: 5
  observations: 310
  converged: true
  iterations: 8
  standard_errors:
    rates:
      - [0.29028376043392334, 0.2902837604339848]
      - [0.78954621927989, 0.7895462192801501]
    sensor:
      probabilities:
        - [0.024747877588609902, 0.024747877588609902, 0.0]
        - [0.05384890675957629, 0.04831315525088904, 0.0671877714060693]
  intervals:
    "rate low -> high": [0.45966821457808643, 1.678796439778472]
    "rate high -> low": [1.0473862099623208, 4.416391756910296]
    "probability of symbol ok in state low": [0.805266982990774, 0.9030108778735129]
    "probability of symbol worn in state low": [0.09698912212648715, 0.19473301700922607]
    "probability of symbol ok in state high": [0.038980495851727505, 0.2658804837003177]
    "probability of symbol worn in state high": [0.13827056565851126, 0.32732980205507634]
    "probability of symbol bad in state high": [0.5312587270667893, 0.7896623299314383]
