format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.9349423566574824, 0.06505764334251764]
  - [0.11474843497314471, 0.8852515650268553]
initial: stationary
sensor:
  kind: laplace
  mean: [1.0, 3.0]
  scale: 0.4050443001973114
fixed: [sensor.mean]
fit:
  log_likelihood: -324.82672952561984
  aic: 655.6534590512397
  bic: 666.8824686146681
  parameters: 3
  observations: 312
  converged: true
  iterations: 11
  standard_errors:
    transitions:
      - [0.018893328381530242, 0.018893328381219543]
      - [0.03163873279260807, 0.031638732793408265]
    sensor:
      scale: 0.02433672871478758
  intervals:
    "transition low -> low": [0.8865940066413307, 0.9635263388880085]
    "transition low -> high": [0.03647366111234337, 0.11340599335766266]
    "transition high -> low": [0.06576841139592866, 0.19268229427995698]
    "transition high -> high": [0.8073177057176413, 0.93423158860502]
    scale: [0.36004669844540826, 0.4556655729123574]
