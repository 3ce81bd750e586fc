# A million agents with eight neighbors each, steered by an integrator per agent.
# yaml-language-server: $schema=scenario.schema.json
#
# Dense gains for this game would fill terabytes, so the method is diagonal. Its certificate holds from any start,
# and under random activation, loss and delay too: try --set "timing={during: steering, activation: 0.7, loss: 0.2}"
# For a quick look, add: --set game.network.agents=10000
version: 1
name: A million agents
description: Substitutes on a random regular graph.
seed: 1

game:
  q: {uniform: [0.8, 1.4]}
  w: -0.05                    # eight links of weight 1 give a spectral radius of about 0.37
  d: {uniform: [6, 12]}
  network:
    generate: random-regular
    agents: 1000000
    degree: 8

regulator:
  target: {uniform: [4, 8]}
  design: {method: diagonal}

record: summary               # bands and samples only; parquet keeps every action
