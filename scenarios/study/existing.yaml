# The streets as they are. The traffic comes from counts.csv.
version: 1
network: network.geojson
signals:
  plans:
    - at: [Main Street, Oak Avenue]
      phases:
        - { green: [Main Street], duration: 40 }
        - { green: [Oak Avenue], duration: 25 }
changes:
  - { kind: approach, link: Main Street, junction: oak, heading: east, lanes: L|TR, bayM: { left: 45 } }
  - { kind: approach, link: Main Street, junction: oak, heading: west, lanes: L|TR, bayM: { left: 20 } }
  - { kind: approach, link: Oak Avenue, heading: north, lanes: L|TR, bayM: { left: 30 } }
  - { kind: approach, link: Oak Avenue, heading: south, lanes: L|TR, bayM: { left: 30 } }
  - { kind: signs, junction: [Main Street, Mill Road], stop: Mill Road }
