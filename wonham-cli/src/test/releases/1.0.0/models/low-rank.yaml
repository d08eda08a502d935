format: 1
values: [-1, 1, 3]
transitions: {left: [[1, 0], [0.5, 0.5], [0, 1]], right: [[0.7, 0.2, 0.1], [0.1, 0.2, 0.7]]}
fixed: [transitions]
sensor: {kind: laplace, scale: 0.3}
