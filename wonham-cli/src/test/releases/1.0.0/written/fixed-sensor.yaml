format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.9184812255518433, 0.08151877444815672]
  - [0.14989086909703225, 0.8501091309029678]
initial: [0.5, 0.5]
sensor:
  kind: gaussian
  sd: 0.6
fixed: [initial, sensor]
fit:
  log_likelihood: -364.059775033335
  aic: 732.11955006667
  bic: 739.605556442289
  parameters: 2
  observations: 312
  converged: true
  iterations: 4
  standard_errors:
    transitions:
      - [0.02061453188316797, 0.02061453188239194]
      - [0.03532670521580825, 0.03532670521580825]
  intervals:
    "transition low -> low": [0.8678706303267286, 0.9508049098184078]
    "transition low -> high": [0.049195090182542374, 0.13212936967094202]
    "transition high -> low": [0.09289112403446172, 0.23288711857894862]
    "transition high -> high": [0.7671128814210515, 0.9071088759655384]
