# A study of delay and activation: the paper's controller, the delay-aware one, the default, and the self-tuning law.
# yaml-language-server: $schema=scenario.schema.json
#
# One command maps the first three. With max_delay 0 the regulator designs as in the paper; with 3 it allows for delays of up
# to three rounds, without being told what they are; with null it is told bounds on the timing, and chooses for itself.
#
#   agentssim sweep delay-study.yaml --vary timing.intervention_delay=0,1,2,3 --vary timing.activation=0.2,0.4,0.6,0.8,1 --vary regulator.design.max_delay=0,3,null --repeats 20 --out study
#
# The self-tuning law has no probe and no design. Compare its "Rounds in all" with theirs, which count the probe:
#
#   agentssim sweep delay-study.yaml --vary timing.intervention_delay=0,1,2,3 --vary timing.activation=0.2,0.4,0.6,0.8,1 --set regulator.policy=self_tuning --repeats 20 --out tuned
#
# The first three probe under the timing that they then steer in. To design on a clean log instead, and meet
# the delays only while steering, add: --set timing.during=steering
version: 1
name: Delay and activation
description: The five Cournot firms of Chen and Monshizadeh (arXiv 2409.11069). The graph is a stand-in for the paper's.
seed: 1

game:
  q: [1, 1.2, 0.8, 1.4, 0.9]
  w: -1.8
  d: [12, 8, 10, 6, 10]
  network:
    matrix:
      - [0,    0.3, 0,    0,    0.2]
      - [0.1,  0,   0.25, 0,    0]
      - [0,    0.2, 0,    0.3,  0]
      - [0,    0,   0.15, 0,    0.2]
      - [0.25, 0,   0,    0.15, 0]

regulator:
  target: [4, 5.2, 5, 7, 7.5]
  probe: {rounds: 200}        # for the two dense designs: enough for firms that revise in one round of five
  design: {max_delay: 3}

steer: {rounds: 3000}

timing:
  intervention_delay: 2       # a firm acts on the intervention of two rounds ago
  activation: 1               # the chance that a firm revises its output in a round
