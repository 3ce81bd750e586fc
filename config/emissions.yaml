# Six power plants under a cap on their emissions, which one carbon price enforces.
# yaml-language-server: $schema=scenario.schema.json
#
# The regulator has no target and no model. It raises the price while emissions are over the cap, and lowers it while they
# are under. To see what each level of the cap costs:
#   agentssim sweep emissions.yaml --set events=null --vary regulator.caps.emissions.max=8,12,16,20,24 --out caps
version: 1
name: An emissions cap, enforced by a carbon price
seed: 1

game:
  names: [lignite, coal, oil, gas, biomass, hydro]
  q: [1, 1, 1.4, 1.1, 1.5, 1.3]
  w: -0.8                     # each plant sells less when its neighbors on the grid make more
  d: [12, 11.5, 10, 10.5, 9.5, 9]
  x0: nash                    # the market is at rest when the cap comes in
  network:
    matrix:
      - [0,    0.3, 0,   0.2, 0,   0.1]
      - [0.3,  0,   0.2, 0.1, 0,   0]
      - [0,    0.2, 0,   0.3, 0.1, 0]
      - [0.2,  0.1, 0.3, 0,   0.1, 0.1]
      - [0,    0,   0.1, 0.1, 0,   0.3]
      - [0.1,  0,   0,   0.1, 0.3, 0]

regulator:
  caps:
    - name: emissions
      weights: [1.1, 0.9, 0.7, 0.4, 0.1, 0]     # what each plant emits for a unit of output
      max: 16
    # To keep the lights on as well, add a floor. Its price is a subsidy for every unit of output:
    # - {name: supply, weights: 1, min: 31}

events:
  - {round: 80, caps: [{name: emissions, max: 12}]}             # the cap is tightened
  - {round: 160, agents: [lignite, coal], add: {d: -3}}         # fuel gets dearer. The regulator is not told
