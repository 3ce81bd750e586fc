# Five firms with capacities, whose customers move while they are being steered.
# yaml-language-server: $schema=scenario.schema.json
#
# Compare the paper's regulator with a constant subsidy, in policies/plots/policies-steering.svg:
#   agentssim sweep demand-shock.yaml --vary regulator.policy=designed,constant --out policies
version: 1
name: A market with capacities, hit by a demand shock
seed: 1

game:
  q: 1
  w: -1.2                     # the goods are substitutes
  d: [9, 7, 8, 8, 9]          # each firm's demand, less its cost
  bounds: [0, 10]             # no firm makes less than nothing, or more than its capacity. The regulator is told this
  x0: 6
  network:
    matrix:                   # row n, column m: how much firm m's output counts for firm n
      - [0,    0.3, 0,    0,    0.2]
      - [0.1,  0,   0.25, 0,    0]
      - [0,    0.2, 0,    0.3,  0]
      - [0,    0,   0.15, 0,    0.2]
      - [0.25, 0,   0,    0.15, 0]

# In round 20 of steering, firm 4 loses customers to its two rivals. The regulator is told neither that nor when.
events:
  - {round: 20, agents: ["3", "4", "5"], add: {d: [3, -3.8, 3]}}

regulator:
  target: [4, 5, 6, 7, 8]
  # Firm 4 then needs a subsidy of 5.8 for good, and more than the limit on the way back. The firms do come back, but from
  # outside the certified region, so the run says that its second segment is not certified.
  budget: [-6, 6]
  policy: designed            # or a baseline: constant, integral or none
  design:
    objective: speed          # spend the budget on settling soon

steer:
  rounds: 300                 # a constant subsidy never settles again, and stops here

# More to try. A cut link refutes the model, and the regulator then probes and designs again:
#   --set 'events=[{round: 20, links: [["1", "2", 0]]}]' --set regulator.adapt=true
