# yaml-language-server: $schema=./scenario.schema.json
version: 1
name: grid
network: network.geojson
start: 00:00
duration: 1h
demand:
  routing: in-advance
  rerouting: 0
  generated:
    - { trips: 1510, begin: 00:00, end: 01:00, type: town }
signals:
  plans:
    - id: "1.1"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 1 ]
          duration: 26
          min: 10
        - green: [ Street 1 ]
          duration: 26
          min: 10
    - id: "2.1"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 2 ]
          duration: 34
          min: 10
        - green: [ Street 1 ]
          duration: 16
          min: 15
    - id: "3.1"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 3 ]
          duration: 26
          min: 10
        - green: [ Street 1 ]
          duration: 26
          min: 10
    - id: "4.1"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 4 ]
          duration: 26
          min: 10
        - green: [ Street 1 ]
          duration: 26
          min: 10
    - id: "5.1"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 5 ]
          duration: 26
          min: 10
        - green: [ Street 1 ]
          duration: 26
          min: 10
    - id: "6.1"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 6 ]
          duration: 34
          min: 10
        - green: [ Street 1 ]
          duration: 16
          min: 15
    - id: "1.2"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 2 ]
          duration: 34
          min: 10
        - green: [ Avenue 1 ]
          duration: 16
          min: 15
    - id: "1.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 1 ]
          duration: 26
          min: 10
        - green: [ Street 3 ]
          duration: 26
          min: 10
    - id: "1.4"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 1 ]
          duration: 26
          min: 10
        - green: [ Street 4 ]
          duration: 26
          min: 10
    - id: "1.5"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 1 ]
          duration: 26
          min: 10
        - green: [ Street 5 ]
          duration: 26
          min: 10
    - id: "1.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 6 ]
          duration: 34
          min: 10
        - green: [ Avenue 1 ]
          duration: 16
          min: 15
    - id: "2.2"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 2 ]
          duration: 25
          min: 15
        - green: [ Street 2 ]
          duration: 25
          min: 15
    - id: "3.2"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 2 ]
          duration: 34
          min: 10
        - green: [ Avenue 3 ]
          duration: 16
          min: 15
    - id: "4.2"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 2 ]
          duration: 34
          min: 10
        - green: [ Avenue 4 ]
          duration: 16
          min: 15
    - id: "5.2"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 2 ]
          duration: 34
          min: 10
        - green: [ Avenue 5 ]
          duration: 16
          min: 15
    - id: "6.2"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 6 ]
          duration: 25
          min: 15
        - green: [ Street 2 ]
          duration: 25
          min: 15
    - id: "2.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 2 ]
          duration: 34
          min: 10
        - green: [ Street 3 ]
          duration: 16
          min: 15
    - id: "2.4"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 2 ]
          duration: 34
          min: 10
        - green: [ Street 4 ]
          duration: 16
          min: 15
    - id: "2.5"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 2 ]
          duration: 34
          min: 10
        - green: [ Street 5 ]
          duration: 16
          min: 15
    - id: "2.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 2 ]
          duration: 25
          min: 15
        - green: [ Street 6 ]
          duration: 25
          min: 15
    - id: "3.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 3 ]
          duration: 26
          min: 10
        - green: [ Street 3 ]
          duration: 26
          min: 10
    - id: "4.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 4 ]
          duration: 26
          min: 10
        - green: [ Street 3 ]
          duration: 26
          min: 10
    - id: "5.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 5 ]
          duration: 26
          min: 10
        - green: [ Street 3 ]
          duration: 26
          min: 10
    - id: "6.3"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 6 ]
          duration: 34
          min: 10
        - green: [ Street 3 ]
          duration: 16
          min: 15
    - id: "3.4"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 3 ]
          duration: 26
          min: 10
        - green: [ Street 4 ]
          duration: 26
          min: 10
    - id: "3.5"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 3 ]
          duration: 26
          min: 10
        - green: [ Street 5 ]
          duration: 26
          min: 10
    - id: "3.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 6 ]
          duration: 34
          min: 10
        - green: [ Avenue 3 ]
          duration: 16
          min: 15
    - id: "4.4"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 4 ]
          duration: 26
          min: 10
        - green: [ Street 4 ]
          duration: 26
          min: 10
    - id: "5.4"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 5 ]
          duration: 26
          min: 10
        - green: [ Street 4 ]
          duration: 26
          min: 10
    - id: "6.4"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 6 ]
          duration: 34
          min: 10
        - green: [ Street 4 ]
          duration: 16
          min: 15
    - id: "4.5"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 4 ]
          duration: 26
          min: 10
        - green: [ Street 5 ]
          duration: 26
          min: 10
    - id: "4.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 6 ]
          duration: 34
          min: 10
        - green: [ Avenue 4 ]
          duration: 16
          min: 15
    - id: "5.5"
      guessed: true
      offset: 0
      amber: 3
      allRed: 1
      phases:
        - green: [ Avenue 5 ]
          duration: 26
          min: 10
        - green: [ Street 5 ]
          duration: 26
          min: 10
    - id: "6.5"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 6 ]
          duration: 34
          min: 10
        - green: [ Street 5 ]
          duration: 16
          min: 15
    - id: "5.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Street 6 ]
          duration: 34
          min: 10
        - green: [ Avenue 5 ]
          duration: 16
          min: 15
    - id: "6.6"
      guessed: true
      offset: 0
      amber: 3
      allRed: 2
      phases:
        - green: [ Avenue 6 ]
          duration: 25
          min: 15
        - green: [ Street 6 ]
          duration: 25
          min: 15
