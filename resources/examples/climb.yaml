# Units are SI and angles are in degrees. `leadline expand climb.yaml` shows the equations.
format: 1
name: Trainer climb
description: A jet trainer climbs to 6 km on the least fuel, rigid in pitch, and six test points for its lift, drag and trim.
illustrative: The aircraft, its tables and the truth are all made up.
aircraft:
  mass: 4600
  area: 17
  aero: { table: climb-aero.csv }
  engine:
    thrust: { table: climb-thrust.csv }
    isp: 4200
    fuel: 900
  pitch:
    inertia: 17000
    chord: 1.8
    elevator: { table: climb-elevator.csv }
    damping: -11
    momentReference: 0.25
    # The tanks lie forward, so the centre of gravity moves aft as they empty.
    cg: 0.28 + 0.04 * (4600 - mass) / 900
  start: { altitude: 500, speed: 120 }
  end: { altitude: 6000, mach: 0.6 }
  limits: { load: 2 }
coefficients:
  CL: { truth: nominal * 0.95 }
  CD: { truth: nominal * 1.06 + 0.001 }
  # A handbook's pitching moment is wrong in its offset and in its slope.
  CM: { truth: nominal - 0.012 + 0.0012 * alpha }
  dCM: { truth: nominal * 0.88 }
design:
  budget: 6
