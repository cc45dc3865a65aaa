version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - nilerr
    - revive
    - testifylint
    - unconvert
    - unparam
    - usetesting
  exclusions:
    rules:
      # Vm is a voltage magnitude, not a virtual machine.
      - linters: [revive]
        text: "var-naming: .*Vm"
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
