format: 1
states: [low, high]
values: [1.0, 3.0]
transitions:
  - [0.9298948986826757, 0.07010510131732424]
  - [0.15004512447949095, 0.849954875520509]
initial: stationary
sensor:
  kind: categorical
  symbols: [ok, worn, bad]
  probabilities:
    - [0.7620722681311725, 0.1853058105963024, 0.05262192127252529]
    - [0.1296256600324187, 0.13518791388405035, 0.735186426083531]
fit:
  log_likelihood: -272.5287412818715
  aic: 557.057482563743
  bic: 579.5155016905999
  parameters: 6
  observations: 312
  converged: true
  iterations: 12
  standard_errors:
    transitions:
      - [0.028464398084757103, 0.028464398084519737]
      - [0.057976958201086025, 0.05797695820059674]
    sensor:
      probabilities:
        - [0.03976654184799973, 0.03008236767795955, 0.02859172118378625]
        - [0.05821777932879407, 0.05013837024957179, 0.08276665719826241]
  intervals:
    "transition low -> low": [0.8493212204689989, 0.9689575393180234]
    "transition low -> high": [0.03104246068219118, 0.1506787795300878]
    "transition high -> low": [0.0675300835822714, 0.3008548072937166]
    "transition high -> high": [0.6991451927078649, 0.9324699164172551]
    "probability of symbol ok in state low": [0.6757299214501351, 0.8311686023392899]
    "probability of symbol worn in state low": [0.13338499807969986, 0.2515701695760587]
    "probability of symbol bad in state low": [0.017729297959129354, 0.14598030775190152]
    "probability of symbol ok in state high": [0.051386072708759285, 0.29050955652539157]
    "probability of symbol worn in state high": [0.06318688428206823, 0.26594276365225833]
    "probability of symbol bad in state high": [0.5468289315221667, 0.864634661086627]
