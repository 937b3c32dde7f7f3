integralfamilies:
  - name: box
    loop_momenta: [k]
    top_level_sectors: [15]
    propagators:
      - ["k", "m^2"]
      - ["k+p1", 0]
      - ["k+p1+p2", 0]
      - ["k+p1+p2+p3", 0]
  - name: heavy
    loop_momenta: [k]
    top_level_sectors: [7]
    propagators:
      - ["-k^2", 0]
      - ["1-2*k*v", 0]
      - ["x-2*k*v", 0]
