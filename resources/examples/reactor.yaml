# A turns into the product B, which decays to waste. Heat speeds up both reactions, the second one more.
format: 1
name: Batch reactor
description: The heating schedule with the best yield from a chemical batch, and the temperatures at which to measure its rates.
illustrative: The vessel and both sets of reaction rates are made up.
constants:
  jacketLag: 4 # min
  heatOfReaction: 25 # K for each mol/L of A
time: { final: 60, unit: min }
states:
  A: { rate: -k1 * A^2, initial: 1, scale: 0.2, unit: mol/L, guess: [1, 0.2] }
  B: { rate: k1 * A^2 - k2 * B, initial: 0, scale: 0.2, unit: mol/L, guess: [0, 0.6] }
  temperature:
    rate: (jacket - temperature) / jacketLag + heatOfReaction * k1 * A^2
    initial: 330
    scale: 30
    unit: K
controls:
  jacket: { min: 290, max: 380, scale: 30, unit: K, guess: 330 }
coefficients:
  k1:
    inputs: [temperature]
    nominal: 4000 / 60 * exp(-2500 / temperature)
    truth: 1.1 * nominal * exp(300 * (1 / 335 - 1 / temperature))
    error: 0.1
  k2:
    inputs: [temperature]
    nominal: 620000 / 60 * exp(-5000 / temperature)
    truth: 1.15 * nominal * exp(-400 * (1 / 335 - 1 / temperature))
    error: 0.15
# The small second term keeps the jacket off its limits, which leaves the feedback room to work.
minimize: { final: -B, integral: 2e-4 * ((jacket - 330) / 30)^2 }
design: { budget: 3 }
