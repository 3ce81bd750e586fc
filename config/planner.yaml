# The regulator is told what it wants and what it may spend, and finds the best target from its own probe.
# yaml-language-server: $schema=scenario.schema.json
version: 1
name: Five suppliers, a purse and a cap on emissions
seed: 1

game:
  q: 1
  w: 0.7                      # the goods are complements, so each firm makes too little for the others' good
  d: [4, 3, 3.5, 2, 3]
  network:
    matrix:                   # row n, column m: how much firm m's output counts for firm n
      - [0,    0.3, 0,    0,    0.2]
      - [0.1,  0,   0.25, 0,    0]
      - [0,    0.2, 0,    0.3,  0]
      - [0,    0,   0.15, 0,    0.2]
      - [0.25, 0,   0,    0.15, 0]

regulator:
  # In place of a target. Or maximize payoffs or total, or minimize total.
  goal:
    maximize: welfare         # the firms' payoffs without the subsidies, which only move money
    spend: 12                 # the money paid in a round, at rest: each firm's subsidy times its output, summed
  budget: [-2, 2]             # each firm's subsidy for a unit of output
  caps:
    - {name: emissions, weights: [2, 0.5, 1, 0.5, 1], max: 28}

# In round 60 of steering, the demand for firm 1's good rises. The regulator measures that, and chooses again.
events:
  - {round: 60, agents: ["1"], add: {d: 1}}
