format: 1
states: [low, high]
values: [1.0188900348885384, 2.9461683485012746]
rates:
  - [-1.1047216548686523, 1.1047216548686523]
  - [2.619344479216791, -2.619344479216791]
initial: stationary
sensor:
  kind: integrating
  reads: average
  mean: [1.0188900348885384, 2.9461683485012746]
  sigma: 0.15
fixed: [sensor.sigma]
fit:
  log_likelihood: -298.7296078261565
  aic: 605.459215652313
  bic: 620.4312284035509
  parameters: 4
  observations: 312
  converged: true
  iterations: 7
  standard_errors:
    rates:
      - [0.2664961930122806, 0.2664961930117291]
      - [0.6224325043103823, 0.6224325043115898]
    sensor:
      mean: [0.03610953071171177, 0.0594105259309271]
  intervals:
    "rate low -> high": [0.6885164039988062, 1.7725212175741416]
    "rate high -> low": [1.6440777442926013, 4.173139332748255]
    "mean in state low": [0.9481166551949403, 1.0896634145821364]
    "mean in state high": [2.8297258573740747, 3.0626108396284746]
