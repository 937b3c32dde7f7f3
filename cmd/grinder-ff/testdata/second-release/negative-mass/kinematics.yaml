kinematics:
  incoming_momenta: [p, v]
  kinematic_invariants: [[m, 1]]
  scalarproduct_rules: [[[p, p], "-m^2"], [[v, v], 1], [[p, v], 0]]
