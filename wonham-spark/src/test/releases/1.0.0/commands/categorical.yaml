format: 1
states: 1
transitions:
  - [1.0]
initial: stationary
sensor:
  kind: categorical
  symbols: ["off", "on"]
  probabilities: [0.55, 0.44999999999999996]
fit:
  log_likelihood: -41.288328822815316
  aic: 84.57665764563063
  bic: 86.67100220785274
  parameters: 1
  observations: 60
  converged: true
  iterations: 2
  standard_errors:
    sensor:
      probabilities:
        - [0.06422616353475841, 0.0642261635351328]
