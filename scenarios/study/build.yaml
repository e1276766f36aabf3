# With the shop, its driveway, and a longer bay for those who leave it for the south.
version: 1
base: no-build.yaml
changes:
  - { kind: add-road, name: Site Drive, path: [[0.002246, -0.001085], [0.002246, 0]], control: stop }
  - { kind: approach, link: Site Drive, lanes: L|R, bayM: { right: 25 } }
  - { kind: approach, link: Main Street, junction: oak, heading: west, lanes: L|TR, bayM: { left: 60 } }
  - kind: development
    name: Shop
    road: Site Drive
    inPerHour: 130
    outPerHour: 110
    distribution:
      - { road: Main Street, toward: west, share: 35 }
      - { road: Main Street, toward: east, share: 35 }
      - { road: Oak Avenue, toward: south, share: 20 }
      - { road: Oak Avenue, toward: north, share: 10 }
