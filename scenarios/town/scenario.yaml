# yaml-language-server: $schema=./scenario.schema.json
version: 1
name: town
network: network.geojson
start: 08:00
duration: 1h
demand:
  routing: in-advance
  rerouting: 0
  generated:
    - { trips: 4680, begin: 08:00, end: 09:00, type: town }
signals:
  plans:
    - id: "3.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Mill Road ]
          duration: 26
          min: 10
        - green: [ Canal Street ]
          duration: 26
          min: 10
    - id: "3.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ High Street ]
          duration: 31
          min: 10
        - green: [ Mill Road ]
          duration: 19
          min: 15
    - id: "6.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Station Road ]
          duration: 31
          min: 10
        - green: [ Canal Street ]
          duration: 19
          min: 15
    - id: "6.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Station Road ]
          duration: 25
          min: 15
        - green: [ High Street ]
          duration: 25
          min: 15
    - id: "6.9"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Station Road ]
          duration: 31
          min: 10
        - green: [ Park Road ]
          duration: 19
          min: 15
    - id: "9.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Canal Street ]
          duration: 26
          min: 10
        - green: [ Bridge Street ]
          duration: 26
          min: 10
    - id: "9.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ High Street ]
          duration: 31
          min: 10
        - green: [ Bridge Street ]
          duration: 19
          min: 15
    - id: "9.9"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Park Road ]
          duration: 26
          min: 10
        - green: [ Bridge Street ]
          duration: 26
          min: 10
    - id: west.slip
      guessed: true
      offset: 0
      amber: 4
      allRed: 2
      phases:
        - green: [ Station Road ]
          duration: 25
          min: 7
        - green: [ west.off-west.slip ]
          duration: 23
          min: 15
    - id: east.slip
      guessed: true
      offset: 0
      amber: 4
      allRed: 2
      phases:
        - green: [ Station Road ]
          duration: 25
          min: 7
        - green: [ east.off-east.slip ]
          duration: 23
          min: 15
detectors:
  - { id: d1, link: 3.1-3.2, positionM: 78, interval: 5m }
  - { id: d2, link: -3.1-3.2, positionM: 78, interval: 5m }
  - { id: d3, link: 3.4-3.5, positionM: 77, interval: 5m }
  - { id: d4, link: -3.4-3.5, positionM: 77, interval: 5m }
  - { id: d5, link: 3.7-3.8, positionM: 77, interval: 5m }
  - { id: d6, link: -3.7-3.8, positionM: 77, interval: 5m }
  - { id: d7, link: 3.10-3.11, positionM: 78, interval: 5m }
  - { id: d8, link: -3.10-3.11, positionM: 78, interval: 5m }
  - { id: d9, link: 6.1-6.2, positionM: 79, interval: 5m }
  - { id: d10, link: -6.1-6.2, positionM: 79, interval: 5m }
  - { id: d11, link: 6.4-6.5, positionM: 79, interval: 5m }
  - { id: d12, link: -6.4-6.5, positionM: 79, interval: 5m }
  - { id: d13, link: 6.7-6.8, positionM: 79, interval: 5m }
  - { id: d14, link: -6.7-6.8, positionM: 79, interval: 5m }
  - { id: d15, link: 6.10-6.11, positionM: 79, interval: 5m }
  - { id: d16, link: -6.10-6.11, positionM: 79, interval: 5m }
  - { id: d17, link: 9.1-9.2, positionM: 82, interval: 5m }
  - { id: d18, link: -9.1-9.2, positionM: 82, interval: 5m }
  - { id: d19, link: 9.4-9.5, positionM: 81, interval: 5m }
  - { id: d20, link: -9.4-9.5, positionM: 81, interval: 5m }
  - { id: d21, link: 9.7-9.8, positionM: 81, interval: 5m }
  - { id: d22, link: -9.7-9.8, positionM: 81, interval: 5m }
  - { id: d23, link: 9.10-9.11, positionM: 82, interval: 5m }
  - { id: d24, link: -9.10-9.11, positionM: 82, interval: 5m }
  - { id: d25, link: 1.3-2.3, positionM: 83, interval: 5m }
  - { id: d26, link: -1.3-2.3, positionM: 83, interval: 5m }
  - { id: d27, link: 4.3-5.3, positionM: 77, interval: 5m }
  - { id: d28, link: -4.3-5.3, positionM: 77, interval: 5m }
  - { id: d29, link: 7.3-8.3, positionM: 77, interval: 5m }
  - { id: d30, link: -7.3-8.3, positionM: 77, interval: 5m }
  - { id: d31, link: 10.3-11.3, positionM: 77, interval: 5m }
  - { id: d32, link: -10.3-11.3, positionM: 77, interval: 5m }
  - { id: d33, link: 1.6-2.6, positionM: 83, interval: 5m }
  - { id: d34, link: -1.6-2.6, positionM: 83, interval: 5m }
  - { id: d35, link: 4.6-5.6, positionM: 78, interval: 5m }
  - { id: d36, link: -4.6-5.6, positionM: 78, interval: 5m }
  - { id: d37, link: 7.6-8.6, positionM: 79, interval: 5m }
  - { id: d38, link: -7.6-8.6, positionM: 79, interval: 5m }
  - { id: d39, link: 10.6-11.6, positionM: 82, interval: 5m }
  - { id: d40, link: -10.6-11.6, positionM: 82, interval: 5m }
  - { id: d41, link: 1.9-2.9, positionM: 83, interval: 5m }
  - { id: d42, link: -1.9-2.9, positionM: 83, interval: 5m }
  - { id: d43, link: 4.9-5.9, positionM: 82, interval: 5m }
  - { id: d44, link: -4.9-5.9, positionM: 82, interval: 5m }
  - { id: d45, link: 7.9-8.9, positionM: 84, interval: 5m }
  - { id: d46, link: -7.9-8.9, positionM: 84, interval: 5m }
  - { id: d47, link: 10.9-11.9, positionM: 82, interval: 5m }
  - { id: d48, link: -10.9-11.9, positionM: 82, interval: 5m }
  - { id: d49, link: west.in-west.off, positionM: 450, interval: 5m }
  - { id: d50, link: west.off-west.on, positionM: 336, interval: 5m }
  - { id: d51, link: east.in-east.off, positionM: 486, interval: 5m }
  - { id: d52, link: east.off-east.on, positionM: 336, interval: 5m }
