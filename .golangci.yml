version: "2"

linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    generated: lax
    presets:
      - std-error-handling
    paths:
      - ^grammar/src/
      - node_modules/

formatters:
  enable:
    - gofmt
    - goimports
  exclusions:
    paths:
      - ^grammar/src/
      - node_modules/

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
