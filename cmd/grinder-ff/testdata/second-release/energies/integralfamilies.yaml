integralfamilies:
  - name: f
    loop_momenta: [k]
    propagators:
      - ["2*k*v + 2*w", 0]
      - ["k*v + 2*w", 0]
      - ["k", 0]
  - name: g
    loop_momenta: [k, l]
    propagators:
      - ["k*v + w", 0]
      - ["l*v + 2*w", 0]
      - ["k", 0]
      - ["l", 0]
      - ["k-l", 0]
  - name: h
    loop_momenta: [k, l]
    propagators:
      - ["k*v + 2*w", 0]
      - ["l*v + 4*w", 0]
      - ["k", 0]
      - ["l", 0]
      - ["k-l", 0]
