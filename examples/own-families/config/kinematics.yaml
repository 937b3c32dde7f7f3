kinematics:
  incoming_momenta: [v]
  outgoing_momenta: []
  momentum_conservation: []
  kinematic_invariants: [[w, 1]]
  scalarproduct_rules: [[[v, v], 1]]
