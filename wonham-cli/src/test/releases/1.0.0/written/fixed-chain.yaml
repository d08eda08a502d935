format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.92, 0.08]
  - [0.15, 0.85]
initial: stationary
sensor:
  kind: gaussian
  mean: [0.9709090415575415, 2.9769750750402273]
  sd: [0.6089474313199587, 0.49657249185443914]
fixed: [transitions]
fit:
  log_likelihood: -361.1395594759943
  aic: 730.2791189519886
  bic: 745.2511317032265
  parameters: 4
  observations: 312
  converged: true
  iterations: 10
  standard_errors:
    sensor:
      mean: [0.045329049011087585, 0.05154071630679448]
      sd: [0.033734591925439546, 0.039866393708166414]
  intervals:
    "mean in state low": [0.8820657380423589, 1.0597523450727242]
    "mean in state high": [2.875957127341514, 3.0779930227389407]
    "sd in state low": [0.5462919099152241, 0.678789063833511]
    "sd in state high": [0.4242731357996438, 0.5811922058222712]
