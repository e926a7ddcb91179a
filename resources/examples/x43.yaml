# Units are SI and angles are in degrees. `leadline expand x43.yaml` shows the equations.
format: 1
name: X-43A glide
description: An unpowered glide from Mach 7 round a keep-out zone to a recovery point, and eight test points for it.
illustrative: >-
  The X-43A's flight data is not public. The table comes from a simple panel model, and the truth, the limits
  and the mission are made up.
glider:
  mass: 1275
  area: 3.36
  noseRadius: 0.00127
  atmosphere: exponential
  aero: { table: x43.csv }
  start: { altitude: 29000, mach: 7, flightPathAngle: 0, heading: 0 }
  recovery: { north: 500000, east: 0, altitude: 20000 }
  keepOut:
    shipping: { north: 270000, east: -10000, radius: 40000 }
  limits:
    alpha: { min: -2, max: 12 }
    beta: { min: -3, max: 3 }
    bank: { min: -60, max: 60 }
    heating: 7.5e6
    dynamicPressure: 60000
    load: 2.5
coefficients:
  # Errors of the size that a panel method makes: a few percent in normal force, more in axial force.
  CN: { truth: nominal * (0.96 - 0.03 * (mach - 5) / 3) }
  CA: { truth: nominal * (1.08 + 0.04 * (mach - 5) / 3 + 0.02 * (alpha - 6) / 10) }
  CY: { truth: nominal * 0.92 }
design: { budget: 8 }
