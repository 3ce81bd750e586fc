# Twelve labs whose research spills over to their partners, subsidized up to the welfare optimum.
# yaml-language-server: $schema=scenario.schema.json
#
# With w > 0 a partner's effort raises the return on one's own. Nobody counts that benefit to others, so everyone does
# too little, and the interventions that reach the optimum are all subsidies.
version: 1
name: Research partners
description: A game of complements on a random small-world graph, steered to the welfare optimum.
seed: 1

game:
  q: {uniform: [0.8, 1.4]}    # drawn for each agent, from the seed
  d: {uniform: [1, 2]}
  w: 1
  spectral_radius: 0.3        # scales w; from about 0.5 on, welfare has no maximum
  x0: nash                    # start from what the labs do when left alone
  network:
    generate: small-world
    agents: 12
    degree: 4
    rewire: 0.2

regulator:
  target: welfare             # worked out from the true game; the regulator gets only the numbers
