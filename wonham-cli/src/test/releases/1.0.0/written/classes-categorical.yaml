format: 1
states: [long, brief, open]
transitions:
  - [0.95, 0.05, 0.0]
  - [0.2, 0.5, 0.3]
  - [0.0, 0.15, 0.85]
initial: stationary
sensor:
  kind: categorical
  symbols: [ok, worn, bad]
  probabilities:
    - [0.7335584035721409, 0.1841509713184759, 0.08229062510938324]
    - [0.7335584035721409, 0.1841509713184759, 0.08229062510938324]
    - [0.08076855359950692, 0.12808323254173032, 0.7911482138587629]
  classes: [shut, shut, open]
fixed: [transitions]
fit:
  log_likelihood: -275.48172616148645
  aic: 558.9634523229729
  bic: 573.9354650742108
  parameters: 4
  observations: 312
  converged: true
  iterations: 9
  standard_errors:
    sensor:
      probabilities:
        - [0.0342932645990966, 0.02753327165809339, 0.02362237123233983]
        - [0.0342932645990966, 0.02753327165809339, 0.02362237123233983]
        - [0.05362578876262209, 0.05081495167917699, 0.07624818127087718]
  intervals:
    "probability of symbol ok in state long": [0.6612482130026556, 0.7952135007088512]
    "probability of symbol worn in state long": [0.1361476816123602, 0.24429304301254062]
    "probability of symbol bad in state long": [0.04632231194594117, 0.1420282594964607]
    "probability of symbol ok in state brief": [0.6612482130026556, 0.7952135007088512]
    "probability of symbol worn in state brief": [0.1361476816123602, 0.24429304301254062]
    "probability of symbol bad in state brief": [0.04632231194594117, 0.1420282594964607]
    "probability of symbol ok in state open": [0.020885447157411172, 0.26574787713748405]
    "probability of symbol worn in state open": [0.05679563075449375, 0.263820749500254]
    "probability of symbol bad in state open": [0.6052566533196968, 0.903462596349188]
