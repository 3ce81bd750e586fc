# Five firms whose outputs swing ever wider when left alone, steered within a budget.
# yaml-language-server: $schema=scenario.schema.json
#
# The numbers are those of Chen and Monshizadeh, arXiv 2409.11069, except for the graph: it is a stand-in, with links
# strong enough that the spectral radius of the best responses is 1.18. No constant intervention settles such a game.
version: 1
name: Five Cournot firms, unstable
description: The case study of Chen and Monshizadeh (arXiv 2409.11069) on a stand-in graph that makes free play unstable.
seed: 1

game:
  q: 1
  w: -1.8
  d: [12, 8, 10, 6, 10]
  network:
    matrix:                   # row n, column m: how much firm m's output counts for firm n
      - [0,   0.5, 0,   0,   0.3]
      - [0.2, 0,   0.4, 0,   0]
      - [0,   0.3, 0,   0.5, 0]
      - [0,   0,   0.2, 0,   0.25]
      - [0.4, 0,   0,   0.3, 0]

regulator:
  target: [4, 5.2, 5, 7, 7.5]
  budget: [-8, 8]
  probe:                      # an episode ends, and play starts again from x0, once an action passes the guard
    rounds: 80                # the guard is chosen to fit; set it with guard: 1000
    range: [-2, 2]
