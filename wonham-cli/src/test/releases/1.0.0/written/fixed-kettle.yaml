format: 1
chains:
  - name: kettle
    states: [idle, hot]
    values: [1.0, 9.0]
    transitions:
      - [0.95, 0.05]
      - [0.2, 0.8]
    initial: stationary
  - name: fridge
    states: 2
    values: [-0.02399999979751925, 2.907999999631034]
    transitions:
      - [0.9266043844843662, 0.0733956155156338]
      - [0.12673332832728315, 0.8732666716727169]
    initial: stationary
sensor:
  kind: laplace
  scale: 0.604308277209645
fixed: [chains.kettle]
fit:
  log_likelihood: -524.7224574234558
  aic: 1059.4449148469116
  bic: 1078.159930785959
  parameters: 5
  observations: 312
  converged: true
  iterations: 51
  standard_errors:
    chains:
      - name: kettle
      - name: fridge
        values: [0.05749423325204209, 0.07637173593072384]
        transitions:
          - [0.02109682547714095, 0.0210968254764015]
          - [0.033842800276260056, 0.033842800276094154]
    sensor:
      scale: 0.038738149532691044
  intervals:
    "fridge value of 1": [-0.13668662629026693, 0.08868662669522842]
    "fridge value of 2": [2.7583141477700117, 3.0576858514920566]
    "fridge transition 1 -> 1": [0.8729909104914603, 0.9586581214165466]
    "fridge transition 1 -> 2": [0.04134187858429796, 0.12700908950617695]
    "fridge transition 2 -> 1": [0.07381578492949696, 0.2090252162460462]
    "fridge transition 2 -> 2": [0.7909747837544396, 0.9261842150703022]
    scale: [0.5329589041096057, 0.6852094806713019]
