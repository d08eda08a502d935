format: 1
states: 2
rates:
  - [-2.1507365771083156, 2.1507365771083156]
  - [0.8784585147525561, -0.8784585147525561]
initial: stationary
sensor:
  kind: categorical
  symbols: [bad, ok, worn]
  probabilities:
    - [0.6734970671529951, 0.1081017524706766, 0.2184011803763284]
    - [1.0e-17, 0.8612056620834776, 0.1387943379165225]
fit:
  log_likelihood: -224.0421739321527
  aic: 460.0843478643054
  bic: 482.50378164918055
  parameters: 6
  observations: 310
  converged: true
  iterations: 16
  standard_errors:
    rates:
      - [0.7895445625407624, 0.7895445625420267]
      - [0.2902835745384629, 0.29028357453861453]
    sensor:
      probabilities:
        - [0.06718780387700857, 0.0538488567117424, 0.04831309125281467]
        - [null, 0.024747901699530762, 0.0247479016990518]
  intervals:
    "rate 1 -> 2": [1.0473877913156975, 4.4163850891377745]
    "rate 2 -> 1": [0.4596684052434926, 1.6787957434936005]
    "probability of symbol bad in state 1": [0.5312586549924956, 0.7896623779983936]
    "probability of symbol ok in state 1": [0.038980533965395775, 0.2658802851195151]
    "probability of symbol worn in state 1": [0.13827065321450602, 0.32732964026231204]
    "probability of symbol ok in state 2": [0.8052669209949063, 0.9030109124992723]
    "probability of symbol worn in state 2": [0.09698908750141556, 0.19473307900386227]
  notes: ["on the boundary at zero, and so without a standard error: probability of symbol bad in state 2"]
