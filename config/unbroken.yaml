# An unstable market of 100 firms that is never restarted: it is probed in closed loop, and steered on from there.
# yaml-language-server: $schema=scenario.schema.json
#
# Left alone, the firms' outputs swing half as wide again in every round. A real market cannot be set back to its start
# when that gets out of hand, so the regulator must hold it while it is still learning how.
version: 1
name: An unstable market, never restarted
seed: 1

game:
  q: {uniform: [0.8, 1.4]}
  w: -1                       # the goods are substitutes; the size is set by the next key
  spectral_radius: 1.5        # above 1, no constant intervention settles the game
  d: {uniform: [12, 18]}
  network: {generate: random-regular, agents: 100, degree: 4}

regulator:
  target: {uniform: [4, 8]}
  probe:
    restarts: false           # one episode: each round steers by a fit of the rounds before it, and adds a random draw
    range: [-2, 2]            # the width of those draws

# More to try:
# regulator.budget: [-40, 40] binds while probing too. A budget that is too small cannot catch the first swings.
# regulator.probe.feedback: false shows what becomes of the market under random draws alone.
