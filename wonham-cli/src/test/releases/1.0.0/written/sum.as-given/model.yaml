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
    values: [0.0, 3.0]
    transitions:
      - [0.9, 0.1]
      - [0.12, 0.88]
    initial: stationary
sensor:
  kind: gaussian
  sd: 0.7
