version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - depguard
    - errorlint
    - forbidigo
    - gochecknoinits
    - lll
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
          files: ["**/protocol/**"] # internal/protocol too
          deny:
            - { pkg: packwright/app, desc: imports point from ui to app to protocol }
            - { pkg: packwright/internal/app, desc: imports point from ui to app to protocol }
            - { pkg: packwright/ui, desc: imports point from ui to app to protocol }
            - { pkg: fyne.io, desc: only ui knows Fyne }
        app:
          files: ["**/app/**"] # internal/app too
          deny:
            - { pkg: packwright/ui, desc: imports point from ui to app to protocol }
            - { pkg: fyne.io, desc: only ui knows Fyne }
        families:
          files: ["**/ui/**", "**/app/**", "!$test", "!**/windowtest/**"]
          deny:
            - { pkg: packwright/protocol/tinyafe, desc: work from the family's tables }
            - { pkg: packwright/protocol/pace, desc: work from the family's tables }
            - { pkg: packwright/protocol/tabos, desc: work from the family's tables }
            - { pkg: packwright/protocol/equalizer, desc: work from the family's tables }
            - { pkg: packwright/protocol/lfp485, desc: work from the family's tables }
        window:
          files: ["**/ui/desktop/internal/**", "!$test", "!**/windowtest/**"]
          list-mode: lax
          allow: [packwright/ui/desktop/internal/shell, packwright/ui/desktop/widgets]
          deny:
            - { pkg: packwright/ui, desc: "a tab knows the shell and the widgets, not the window or another tab" }
        widgets:
          files: ["**/ui/desktop/widgets/**"]
          deny:
            - { pkg: packwright/ui/desktop/internal, desc: a widget knows no page }
        command-line:
          files: ["**/ui/cli/**"]
          deny:
            - { pkg: packwright/ui/desktop, desc: what both front ends need belongs in app }
            - { pkg: fyne.io, desc: the command line builds without Fyne }
    errcheck:
      # Nothing can be done about a terminal that takes no more text.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    forbidigo:
      forbid:
        - { pattern: '^fyne\.Do(AndWait)?$', msg: it can panic while the window closes; use the shell's Run or Background }
    lll:
      line-length: 120
      tab-width: 4
    revive:
      enable-default-rules: true
      rules:
        - { name: exported, arguments: [disableChecksOnMethods] }

formatters:
  enable: [gofumpt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
