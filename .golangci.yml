version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - revive
    - testifylint
    - unconvert
    - unparam
    - usetesting
  settings:
    misspell:
      locale: UK
      # Names from Go's and gonum's APIs, and CSS.
      ignore-rules: [color, colors, gray, minimize, optimize, center]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
