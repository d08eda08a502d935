format: 1
chains:
  - name: kettle
    states: [idle, hot]
    values: [0.9856715603830166, 9.01273541419867]
    transitions:
      - [0.9598358417077654, 0.04016415829223475]
      - [0.24320808142257203, 0.7567919185774279]
    initial: stationary
  - name: fridge
    states: 2
    values: [0.0, 2.992588172151128]
    transitions:
      - [0.9055979600744969, 0.09440203992550325]
      - [0.1576752253047598, 0.8423247746952403]
    initial: stationary
sensor:
  kind: gaussian
  sd: 0.6963177292075204
fit:
  log_likelihood: -510.0772041882159
  aic: 1036.1544083764318
  bic: 1066.0984338789076
  parameters: 8
  observations: 312
  converged: true
  iterations: 9
  standard_errors:
    chains:
      - name: kettle
        values: [0.05624932657628291, 0.10664466527055143]
        transitions:
          - [0.011884270299548614, 0.011884270299406995]
          - [0.06311541242044437, 0.06311541242028473]
      - name: fridge
        values: [0.0, 0.0822277800156641]
        transitions:
          - [0.021414183026668827, 0.02141418302644417]
          - [0.03352224562865426, 0.033522245628500334]
    sensor:
      sd: 0.02974585337008473
  intervals:
    "kettle value of idle": [0.8754249061388704, 1.0959182146271629]
    "kettle value of hot": [8.80371571112506, 9.221755117272279]
    "kettle transition idle -> idle": [0.9288780423347214, 0.9776427394747721]
    "kettle transition idle -> hot": [0.022357260525385402, 0.07112195766480311]
    "kettle transition hot -> idle": [0.14096919064909386, 0.38625577432569413]
    "kettle transition hot -> hot": [0.6137442256747088, 0.8590308093507002]
    "fridge value of 2": [2.831424684791744, 3.153751659510512]
    "fridge transition 1 -> 1": [0.8544685937831972, 0.9400249463770677]
    "fridge transition 1 -> 2": [0.059975053623222856, 0.14553140621616245]
    "fridge transition 2 -> 1": [0.10244723677070275, 0.234884563014508]
    "fridge transition 2 -> 2": [0.7651154369859002, 0.8975527632290884]
    sd: [0.640390897138549, 0.7571287820848246]
