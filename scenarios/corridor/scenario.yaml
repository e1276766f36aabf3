# yaml-language-server: $schema=./scenario.schema.json
version: 1
name: corridor
network: network.geojson
start: 08:00
duration: 1h
demand:
  routing: in-advance
  rerouting: 0
  flows:
    - { id: eastbound, perHour: 1000, type: town, arrivals: poisson, begin: 08:00, end: 09:00, from: west-j1, to: j6-east }
    - { id: westbound, perHour: 600, type: town, arrivals: poisson, begin: 08:00, end: 09:00, from: -j6-east, to: -west-j1 }
    - id: from-n1
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: n1-j1, to: -s1-j1 }
        - { weight: 1, from: n1-j1, to: j6-east }
        - { weight: 1, from: n1-j1, to: -west-j1 }
    - id: from-s1
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: s1-j1, to: -n1-j1 }
        - { weight: 1, from: s1-j1, to: j6-east }
        - { weight: 1, from: s1-j1, to: -west-j1 }
    - id: from-n2
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: n2-j2, to: -s2-j2 }
        - { weight: 1, from: n2-j2, to: j6-east }
        - { weight: 1, from: n2-j2, to: -west-j1 }
    - id: from-s2
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: s2-j2, to: -n2-j2 }
        - { weight: 1, from: s2-j2, to: j6-east }
        - { weight: 1, from: s2-j2, to: -west-j1 }
    - id: from-n3
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: n3-j3, to: -s3-j3 }
        - { weight: 1, from: n3-j3, to: j6-east }
        - { weight: 1, from: n3-j3, to: -west-j1 }
    - id: from-s3
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: s3-j3, to: -n3-j3 }
        - { weight: 1, from: s3-j3, to: j6-east }
        - { weight: 1, from: s3-j3, to: -west-j1 }
    - id: from-n4
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: n4-j4, to: -s4-j4 }
        - { weight: 1, from: n4-j4, to: j6-east }
        - { weight: 1, from: n4-j4, to: -west-j1 }
    - id: from-s4
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: s4-j4, to: -n4-j4 }
        - { weight: 1, from: s4-j4, to: j6-east }
        - { weight: 1, from: s4-j4, to: -west-j1 }
    - id: from-n5
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: n5-j5, to: -s5-j5 }
        - { weight: 1, from: n5-j5, to: j6-east }
        - { weight: 1, from: n5-j5, to: -west-j1 }
    - id: from-s5
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: s5-j5, to: -n5-j5 }
        - { weight: 1, from: s5-j5, to: j6-east }
        - { weight: 1, from: s5-j5, to: -west-j1 }
    - id: from-n6
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: n6-j6, to: -s6-j6 }
        - { weight: 1, from: n6-j6, to: j6-east }
        - { weight: 1, from: n6-j6, to: -west-j1 }
    - id: from-s6
      perHour: 200
      type: town
      arrivals: poisson
      begin: 08:00
      end: 09:00
      journeys:
        - { weight: 6, from: s6-j6, to: -n6-j6 }
        - { weight: 1, from: s6-j6, to: j6-east }
        - { weight: 1, from: s6-j6, to: -west-j1 }
signals:
  plans:
    - id: j1
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Main Street ]
          duration: 33
          min: 10
        - green: [ Cross Street 1 ]
          duration: 17
          min: 15
    - id: j2
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Main Street ]
          duration: 33
          min: 10
        - green: [ Cross Street 2 ]
          duration: 17
          min: 15
    - id: j3
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Main Street ]
          duration: 33
          min: 10
        - green: [ Cross Street 3 ]
          duration: 17
          min: 15
    - id: j4
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Main Street ]
          duration: 33
          min: 10
        - green: [ Cross Street 4 ]
          duration: 17
          min: 15
    - id: j5
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Main Street ]
          duration: 33
          min: 10
        - green: [ Cross Street 5 ]
          duration: 17
          min: 15
    - id: j6
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Main Street ]
          duration: 33
          min: 10
        - green: [ Cross Street 6 ]
          duration: 17
          min: 15
detectors:
  - { id: east0, link: west-j1, positionM: 187, interval: 5m }
  - { id: west0, link: -west-j1, positionM: 187, interval: 5m }
  - { id: east1, link: j1-j2, positionM: 184, interval: 5m }
  - { id: west1, link: -j1-j2, positionM: 184, interval: 5m }
  - { id: east2, link: j2-j3, positionM: 184, interval: 5m }
  - { id: west2, link: -j2-j3, positionM: 184, interval: 5m }
  - { id: east3, link: j3-j4, positionM: 184, interval: 5m }
  - { id: west3, link: -j3-j4, positionM: 184, interval: 5m }
  - { id: east4, link: j4-j5, positionM: 184, interval: 5m }
  - { id: west4, link: -j4-j5, positionM: 184, interval: 5m }
  - { id: east5, link: j5-j6, positionM: 184, interval: 5m }
  - { id: west5, link: -j5-j6, positionM: 184, interval: 5m }
  - { id: east6, link: j6-east, positionM: 187, interval: 5m }
  - { id: west6, link: -j6-east, positionM: 187, interval: 5m }
