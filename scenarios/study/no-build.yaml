# Five years on, without the shop.
version: 1
base: existing.yaml
changes:
  - { kind: growth, percent: 2, years: 5 }
