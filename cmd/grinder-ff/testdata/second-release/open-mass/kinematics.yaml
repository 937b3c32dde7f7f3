kinematics:
  incoming_momenta: [p]
  kinematic_invariants: [[m, 1]]
  scalarproduct_rules: [[[p, p], "m^2"]]
