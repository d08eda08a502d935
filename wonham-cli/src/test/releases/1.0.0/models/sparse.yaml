format: 1
values: [-1, 1, 3]
transitions: {size: 3, entries: [[1, 1, 0.9], [1, 2, 0.1], [2, 2, 0.85], [2, 3, 0.15], [3, 1, 0.2], [3, 3, 0.8]]}
sensor: {kind: gaussian, sd: 0.5}
