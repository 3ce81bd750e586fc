# The paper's five firms, with no limit on the interventions (Theorem 1).
# yaml-language-server: $schema=scenario.schema.json
#
# The numbers are those of Chen and Monshizadeh, arXiv 2409.11069, except for the graph: the paper's source does not
# include its Figure 1, so the matrix below is a stand-in. cournot-budget.yaml explains each key.
version: 1
name: Five Cournot firms
description: The case study of Chen and Monshizadeh (arXiv 2409.11069). The graph is a stand-in for the paper's.
seed: 1

game:
  q: [1, 1.2, 0.8, 1.4, 0.9]  # how fast each firm's marginal profit falls with its own output
  w: -1.8                     # negative: the goods are substitutes
  d: [12, 8, 10, 6, 10]       # the marginal profit of the first unit
  network:
    matrix:                   # row n, column m: how much firm m's output counts for firm n
      - [0,    0.3, 0,    0,    0.2]
      - [0.1,  0,   0.25, 0,    0]
      - [0,    0.2, 0,    0.3,  0]
      - [0,    0,   0.15, 0,    0.2]
      - [0.25, 0,   0,    0.15, 0]

regulator:
  target: [4, 5.2, 5, 7, 7.5]
  probe: {rounds: 80, range: [-2, 2]}
