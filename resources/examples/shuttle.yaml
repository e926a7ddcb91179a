# The re-entry problem of Betts' Practical Methods for Optimal Control, in feet, slugs and seconds.
format: 1
name: Shuttle re-entry
description: The widest cross-range from orbit under a heating limit, with lift and drag uncertain over Mach and angle of attack.
illustrative: >-
  The nominal lift and drag are a textbook's fits, which ignore Mach number. The truth, the control limits and the
  speed of sound are made up.
constants:
  mass: 203000 / 32.174
  area: 2690
  earthRadius: 20902900
  mu: 1.4076539e16
time:
  final: { min: 1000, max: 4000, guess: 2000 }
  unit: s
states:
  h: { rate: v * sin(gamma * deg), initial: 260000, final: 80000, min: 0, scale: 50000, unit: ft }
  longitude:
    rate: v / r * cos(gamma * deg) * sin(psi * deg) / cos(latitude * deg) / deg
    initial: 0
    scale: 20
    unit: deg
    guess: [0, 75]
  latitude:
    rate: v / r * cos(gamma * deg) * cos(psi * deg) / deg
    initial: 0
    min: -89
    max: 89
    scale: 20
    unit: deg
    guess: [0, 25]
  v: { rate: -drag - g * sin(gamma * deg), initial: 25600, final: 2500, min: 1, scale: 10000, unit: ft/s }
  gamma:
    rate: (lift * cos(bank * deg) / v + cos(gamma * deg) * (v / r - g / v)) / deg
    initial: -1
    final: -5
    min: -89
    max: 89
    scale: 5
    unit: deg
  psi:
    rate: >-
      (lift * sin(bank * deg) / (v * cos(gamma * deg))
      + v / r * cos(gamma * deg) * sin(psi * deg) * tan(latitude * deg)) / deg
    initial: 90
    scale: 45
    unit: deg
    guess: [90, 10]
controls:
  alpha: { min: 0, max: 45, scale: 10, unit: deg, guess: 17.4 }
  bank: { min: -89, max: 30, scale: 45, unit: deg, guess: [-75, 0] }
define:
  r: earthRadius + h
  g: mu / r^2
  rho: 0.002378 * exp(-h / 23800)
  mach: v / 1000
  lift: 0.5 * rho * v^2 * area * CL / mass
  drag: 0.5 * rho * v^2 * area * CD / mass
  # At the wing's leading edge, in BTU/ft²/s.
  heatFlux: >-
    17700 * sqrt(rho) * (0.0001 * v)^3.07
    * (1.0672181 - 0.019213774 * alpha + 2.1286289e-4 * alpha^2 - 1.0117249e-6 * alpha^3)
coefficients:
  CL:
    inputs: [mach, alpha]
    nominal: -0.20704 + 0.029244 * alpha
    truth: nominal * (1 - 0.05 * mach / 25)
  CD:
    inputs: [mach, alpha]
    nominal: 0.07854 - 0.0061592 * alpha + 0.000621408 * alpha^2
    truth: nominal * (1.01 + 0.03 * (mach / 25)^2)
minimize: { final: -latitude }
constraints:
  path:
    heating: heatFlux <= 70
design:
  budget: 6
  # Fits this simple are wrong in ways that change slowly over the envelope.
  length: { mach: 10, alpha: 15 }
