format: 1
states: [low, high]
values: [1, 3]
rates: [[-1, 1], [2, -2]]
sensor: {kind: student-t, scale: [0.2, 0.4], df: [3, 2.5]}
