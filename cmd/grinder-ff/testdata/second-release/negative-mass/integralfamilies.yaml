integralfamilies:
  - name: tadpole
    loop_momenta: [k]
    propagators:
      - ["k", "m^2"]
  - name: bubble
    loop_momenta: [k]
    propagators:
      - ["k+p", "m^2"]
      - ["k", "m^2"]
  - name: heavy
    loop_momenta: [k]
    propagators:
      - ["k*v - m", 0]
      - ["k", "m^2"]
  - name: vacuum
    loop_momenta: [k, l]
    propagators:
      - ["k", "m^2"]
      - ["l", "m^2"]
      - ["k-l", "m^2"]
