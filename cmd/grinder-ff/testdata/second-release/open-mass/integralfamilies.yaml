integralfamilies:
  - name: shell
    loop_momenta: [k, l]
    propagators:
      - ["k+p", "m^2"]
      - ["l", "m^2"]
      - ["k-l", "m^2"]
      - ["k", 0]
      - ["l+p", 0]
