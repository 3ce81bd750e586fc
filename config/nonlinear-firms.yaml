# Five nonlinear firms under irregular timing, steered without a probe or a model, and with a guarantee.
# yaml-language-server: $schema=scenario.schema.json
#
# A firm feels its rivals' output less and less as it grows, and moves only a part of the way to its best answer. No
# certificate covers such firms. The self-tuning law needs none: the run ends by checking its theorem on the true game.
version: 1
name: Firms that saturate
description: Gradient play with a saturating influence of rivals, under delay, loss and random activation.
seed: 1

game:
  names: [Alder, Birch, Cedar, Elm, Fir]
  response: "x + rate * (d + u + w * reach * tanh(s / reach) - q * x)"
  parameters:
    rate: [0.5, 0.4, 0.6, 0.3, 0.5]   # a firm overshoots if rate·q is above 1
    reach: 3                          # the rivals' output never counts for more than this
  q: [1, 1.2, 1, 1.1, 0.9]
  w: -1.6                             # the goods are substitutes
  d: [9, 7, 8, 8, 9]
  bounds: [0, 12]
  x0: 1
  network:
    matrix:
      - [0,    0.3, 0,    0,    0.2]
      - [0.1,  0,   0.25, 0,    0]
      - [0,    0.2, 0,    0.3,  0]
      - [0,    0,   0.15, 0,    0.2]
      - [0.25, 0,   0,    0.15, 0]

timing:
  activation: 0.5
  loss: 0.2
  neighbor_delay: 1
  intervention_delay: 2

regulator:
  policy: self_tuning
  target: [4, 5.2, 5, 7, 7.5]
  budget: [-6, 6]

# Each of these takes the guarantee away, and the run says why:
#   --set game.w=-3    --set game.parameters.rate=1    --set timing.noise=0.01    --set "regulator.budget=[-2,2]"
