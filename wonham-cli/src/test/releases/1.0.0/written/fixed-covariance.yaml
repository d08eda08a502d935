format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.9013095006374195, 0.09869049936258045]
  - [0.16866416181094113, 0.8313358381890589]
initial: stationary
sensor:
  kind: multivariate-gaussian
  mean:
    - [-0.011965470504544384, 0.9530949957293935]
    - [1.9863357662742904, 2.9926195080641222]
  covariance:
    - [0.6, 0.2]
    - [0.2, 0.8]
fixed: [sensor.covariance]
fit:
  log_likelihood: -826.5700154838352
  aic: 1665.1400309676703
  bic: 1687.5980500945273
  parameters: 6
  observations: 312
  converged: true
  iterations: 7
  standard_errors:
    transitions:
      - [0.022161292273684484, 0.022161292274224493]
      - [0.036831398204044276, 0.03683139820355778]
    sensor:
      mean:
        - [0.05711816028893998, 0.06608999141315258]
        - [0.0767550497191004, 0.08702130287931137]
  intervals:
    "transition low -> low": [0.8485857882886242, 0.9370365603325663]
    "transition low -> high": [0.06296343966673164, 0.1514142117129046]
    "transition high -> low": [0.10813271350123553, 0.2534510264987657]
    "transition high -> high": [0.7465489735025208, 0.8918672864981086]
    "mean of column 1 in state low": [-0.12391500753405267, 0.0999840665249639]
    "mean of column 2 in state low": [0.823560992821053, 1.082628998637734]
    "mean of column 1 in state high": [1.8358986331932725, 2.1367728993553086]
    "mean of column 2 in state high": [2.82206088853292, 3.1631781275953244]
