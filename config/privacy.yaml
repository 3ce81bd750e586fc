# Eight firms that mask their parameters from the regulator. The market of `agentssim privacy`.
# yaml-language-server: $schema=scenario.schema.json
#
#   agentssim privacy privacy.yaml                                  in the open, under masks and under totals, with a report
#   agentssim run privacy.yaml --out DIR && agentssim audit DIR     one run at the ε below, and what its log gives away
version: 1
name: Eight firms with secrets
description: An invented market of substitutes, in which each firm would rather keep its costs from the regulator.
seed: 1                       # the masks follow from it, unless privacy.secret says otherwise

game:
  names: [Alder, Birch, Cedar, Elm, Fir, Hazel, Larch, Oak]
  q: [1, 1.2, 0.8, 1.4, 0.9, 1.1, 1.3, 0.85]
  w: [-1, -0.8, -0.9, -1.2, -0.7, -1.1, -1, -0.6]
  d: [12, 8, 10, 6, 11, 7, 13, 9]
  x0: 0                       # not nash, which would show the regulator a function of the true parameters
  network:
    matrix:
      - [0,   0.3, 0,   0,   0.2, 0,   0,   0]
      - [0.1, 0,   0.4, 0,   0,   0,   0,   0]
      - [0,   0.2, 0,   0.3, 0,   0,   0.1, 0]
      - [0,   0,   0.2, 0,   0.3, 0,   0,   0]
      - [0.3, 0,   0,   0,   0,   0.4, 0,   0]
      - [0,   0,   0,   0.2, 0,   0,   0.3, 0]
      - [0,   0.2, 0,   0,   0,   0,   0,   0.4]
      - [0.5, 0,   0,   0,   0,   0.1, 0,   0]

regulator:
  target: [7, 4, 6, 2, 7, 3, 6, 6]   # numbers, for the same reason
  probe: {rounds: 100}
  # budget: [-4, 4]           # enough for the true market; masks may push an agent out of it

privacy:
  secret: seed                # repeats, but `audit` guesses it; `random` is a real secret, new in each run
  mask:
    epsilon: 1                # for each masked parameter; less hides more, and costs more
    d: 1                      # values of d that differ by 1 are hard to tell apart
    w: 0.1
    q: 0.05                   # on the log scale: about 5%
