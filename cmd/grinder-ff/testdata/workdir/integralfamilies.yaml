integralfamilies:
  - name: ownIb
    loop_momenta: [l1, l2, l3]
    propagators:
      - ["1 - 2*(l1 + l2)*v", 0]
      - ["1 - 2*(l2 - l3)*v", 0]
      - ["1 - 2*(l1 + l2 + l3)*v", 0]
      - ["l1 + l2", 0]
      - ["l2 - l3", 0]
      - ["l3", 0]
      - ["l1 + 2*l3", 0]
      - ["l1 + l3", 0]
      - ["-(l1 + l2 + l3)^2", 0]
