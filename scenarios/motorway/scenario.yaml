# yaml-language-server: $schema=./scenario.schema.json
version: 1
name: motorway
network: network.geojson
start: 08:00
duration: 1h
demand:
  routing: in-advance
  rerouting: 0
  flows:
    - id: main
      perHour: 4200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 1, from: start-off1, to: off1-exit1 }
        - { weight: 1, from: start-off1, to: off2-exit2 }
        - { weight: 1, from: start-off1, to: off3-exit3 }
        - { weight: 6, from: start-off1, to: on3-end.1 }
    - id: entry1
      perHour: 650
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 1, from: entry1-on1, to: off2-exit2 }
        - { weight: 1, from: entry1-on1, to: off3-exit3 }
        - { weight: 6, from: entry1-on1, to: on3-end.1 }
    - id: entry2
      perHour: 650
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 1, from: entry2-on2, to: off3-exit3 }
        - { weight: 6, from: entry2-on2, to: on3-end.1 }
    - { id: entry3, perHour: 650, type: town, arrivals: poisson, begin: 08:00, end: 09:00, from: entry3-on3, to: on3-end.1 }
detectors:
  - { id: loop1, link: start-off1, positionM: 822, interval: 5m }
  - { id: loop2, link: off1-on1, positionM: 332, interval: 5m }
  - { id: loop3, link: on1-off2, positionM: 94, interval: 5m }
  - { id: loop4, link: off2-on2, positionM: 332, interval: 5m }
  - { id: loop5, link: on2-off3, positionM: 94, interval: 5m }
  - { id: loop6, link: off3-on3, positionM: 332, interval: 5m }
  - { id: loop7, link: on3-end, positionM: 94, interval: 5m }
measures:
  routes:
    - { name: Motorway, from: start-off1, to: on3-end.1 }
