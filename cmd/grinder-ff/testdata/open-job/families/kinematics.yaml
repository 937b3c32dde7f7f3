kinematics:
  incoming_momenta: [p1, p2, p3, v]
  outgoing_momenta: []
  kinematic_invariants: [[s, 2], [t, 2], [m, 1], [x, 0]]
  scalarproduct_rules:
    - [[p1, p1], 0]
    - [[p2, p2], 0]
    - [[p3, p3], 0]
    - [[p1, p2], "s/2"]
    - [[p2, p3], "t/2"]
    - [[p1, p3], "-s/2-t/2"]
    - [[v, v], 1]
