seed: 7
game:
  q: [1, 1.2, 0.8, 1.4]
  w: -1.5
  d: [12, 8, 10, 6]
  network: {matrix: [[0, 0.3, 0, 0.2], [0.1, 0, 0.25, 0], [0, 0.2, 0, 0.3], [0.25, 0, 0.15, 0]]}
steer: {rounds: 60}
regulator:
  target: [4, 5.2, 5, 7]
  budget: [-9, 9]
  design: {method: diagonal, max_delay: 0}
