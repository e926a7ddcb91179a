# Units are SI and angles are in degrees. `leadline expand spaceplane.yaml` shows the equations.
format: 1
name: Rocket plane
description: Dropped from a carrier, it boosts, lets its tank go, glides over a rotating Earth and lands, and eight test points for it.
illustrative: The vehicle, its table, the mission and the truth are all made up.
aircraft:
  mass: 9000
  area: 22
  earth: rotating
  aero: { table: spaceplane.csv }
  engine: { thrust: 160000, isp: 290, fuel: 3600 }
  start: { latitude: -28, longitude: 134, altitude: 13000, mach: 0.8, heading: 130 }
  segments:
    - { kind: boost, drop: 400 } # until the fuel is gone
    - { kind: glide, to: { altitude: 1900 } }
    - { kind: approach, to: { speed: 115, heading: 180 } }
  recovery: { latitude: -30.4, longitude: 135.9, altitude: 700 }
  limits: { load: 4.5, dynamicPressure: 50000 }
coefficients:
  CL: { truth: nominal * (0.97 - 0.01 * mach) }
  CD: { truth: nominal * (1.04 + 0.05 * exp(-(mach - 1.1)^2 / 0.3)) }
design:
  budget: 8
