# The paper's five firms, steered within a budget of ±8 (Theorem 2). The built-in case study.
# yaml-language-server: $schema=scenario.schema.json
#
# The numbers are those of Chen and Monshizadeh, arXiv 2409.11069, except for the graph: the paper's source does not
# include its Figure 1, so the matrix below is a stand-in.
version: 1
name: Five Cournot firms under a budget
description: The case study of Chen and Monshizadeh (arXiv 2409.11069). The graph is a stand-in for the paper's.
seed: 1                       # decides every random draw, such as the probing interventions

# What only the agents know. Agent n's payoff is −½·q·x² + x·(w·s + d) + x·u, where x is its action, s the weighted sum
# of its neighbors' actions, and u the regulator's intervention.
game:
  q: 1                        # a number for all, a list, or a draw such as {uniform: [0.8, 1.4]}
  w: -1.8                     # negative: the goods are substitutes
  d: [12, 8, 10, 6, 10]
  x0: 0                       # where every episode starts; or nash
  network:
    matrix:                   # row n, column m: how much firm m's output counts for firm n
      - [0,    0.3, 0,    0,    0.2]
      - [0.1,  0,   0.25, 0,    0]
      - [0,    0.2, 0,    0.3,  0]
      - [0,    0,   0.15, 0,    0.2]
      - [0.25, 0,   0,    0.15, 0]

# All that the regulator is told. It learns the rest from the actions that it observes.
regulator:
  target: [4, 5.2, 5, 7, 7.5] # or {nash: 0.8}: 80% of what each firm makes when left alone
  budget: [-8, 8]             # limits every intervention, while probing too
  probe:
    rounds: 80                # random interventions, logged for the design
    range: [-2, 2]
  design:
    objective: speed          # spend the budget on settling soon; region, the default, on the most certified starts

# More to try:
# steer: {rounds: 5000, tolerance: 1.0e-6}
# timing: {neighbor_delay: 1, activation: 0.5, during: steering}
# privacy: {mask: {epsilon: 2, d: 1}}
