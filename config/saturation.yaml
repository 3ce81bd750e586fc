# Five firms that start from a glut, under a budget so tight that the interventions hit their limits.
# yaml-language-server: $schema=scenario.schema.json
#
# Gains this fast, from a start this far away, ask for more than the budget in the first rounds. The start lies outside
# the certified region, and the run says so; it reaches the target all the same. For gentler gains that cover the start
# and stay clear of the limits, add: --set regulator.design.decay=0.9
version: 1
name: Interventions at the limit
description: A Cournot market on a stand-in graph, with fast gains and a tight budget for each firm.
seed: 1

game:
  names: [Alder, Birch, Cedar, Elm, Fir]
  cournot:                    # the price is alpha − ell·x − beta·s, and the cost is ½·a·x² + b·x
    alpha: [14, 10, 12, 8, 12]
    beta: 1.8
    ell: 0.3
    a: 0.4
    b: 2
  x0: 20
  network:
    matrix:
      - [0,    0.3, 0,    0,    0.2]
      - [0.1,  0,   0.25, 0,    0]
      - [0,    0.2, 0,    0.3,  0]
      - [0,    0,   0.15, 0,    0.2]
      - [0.25, 0,   0,    0.15, 0]

regulator:
  target: [4, 5.2, 5, 7, 7.5]
  budget:                     # holding the target takes −2.49, 0.17, 0.65, 5.05 and 1.19
    min: [-4, -2, -2, -2, -2]
    max: [2, 2, 2, 6, 3]
  design: {decay: 0.3}
