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
  # About nine tenths of the longest glide, and low enough to end in a dive on the dynamic pressure limit.
  recovery: { north: 680000, east: 0, altitude: 12000 }
  keepOut:
    shipping: { north: 340000, east: -10000, radius: 40000 }
  limits:
    alpha: { min: 0, max: 10 }
    beta: { min: -3, max: 3 }
    bank: { min: -60, max: 60 }
    heating: 7.5e6
    dynamicPressure: 60000
    load: 2.5
requirements:
  probability: 0.99
  final: { miss: "hypot(x - 680000, y) <= 3000" }
plan: { margins: auto }
coefficients:
  # Errors of the size that a panel method makes: a few percent in normal force, more in axial force.
  CN: { truth: nominal * (0.96 - 0.03 * (mach - 5) / 3) }
  CA: { truth: nominal * (1.08 + 0.04 * (mach - 5) / 3 + 0.02 * (alpha - 6) / 10) }
  CY: { truth: nominal * 0.92 }
# Feedback answers an error of about 2 km in position with a control's full travel.
tracking: { controlWeight: 0.001 }
design:
  budget: 8
  noise: 0.005
facilities:
  supersonic:
    candidates:
      mach: [2.5, 3, 3.5, 4, 4.5]
      alpha: { from: 0, to: 10, step: 1 }
      beta: [-2, 0, 2]
  hypersonic:
    candidates:
      mach: [5, 6, 7]
      alpha: { from: 0, to: 10, step: 1 }
      beta: [-2, 0, 2]
