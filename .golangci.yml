version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - depguard
    - errorlint
    - forbidigo
    - gochecknoinits
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        protocol:
          files: ["**/protocol/**"]
          deny:
            - { pkg: packwright/app, desc: imports point from ui to app to protocol }
            - { pkg: packwright/ui, desc: imports point from ui to app to protocol }
            - { pkg: fyne.io, desc: only ui knows Fyne }
        app:
          files: ["**/app/**"]
          deny:
            - { pkg: packwright/ui, desc: imports point from ui to app to protocol }
            - { pkg: fyne.io, desc: only ui knows Fyne }
        families:
          files: ["**/ui/**", "**/app/**", "!$test"]
          deny:
            - { pkg: packwright/protocol/tinyafe, desc: work from the family's tables }
            - { pkg: packwright/protocol/pace, desc: work from the family's tables }
            - { pkg: packwright/protocol/tabos, desc: work from the family's tables }
            - { pkg: packwright/protocol/equalizer, desc: work from the family's tables }
            - { pkg: packwright/protocol/lfp485, desc: work from the family's tables }
    errcheck:
      # Nothing can be done about a terminal that takes no more text.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    forbidigo:
      forbid:
        - { pattern: '^fyne\.Do(AndWait)?$', msg: it can panic while the window closes; use the window's dispatch }
    revive:
      enable-default-rules: true
      rules:
        - { name: exported, arguments: [disableChecksOnMethods] }

formatters:
  enable: [gofumpt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
