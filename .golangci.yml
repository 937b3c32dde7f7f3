version: "2"

run:
  tests: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - godox
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - reassign
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    # Imports go down this list only, and ff is below it all. Each rule keeps a row from the files that
    # are not in it or above it, so a package outside these groups can import nothing but ff.
    depguard:
      rules:
        tools:
          files: [&tests "!$test", &tools "!${config-path}/internal/tools/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/tools, desc: the product never imports a tool }
        cmd:
          files: [*tests, *tools, &cmd "!${config-path}/cmd/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/cmd, desc: it is higher in the order of imports }
        recursion-and-verify:
          files: [*tests, *tools, *cmd, &recursion "!${config-path}/recursion/**", &verify "!${config-path}/verify/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/recursion, desc: it is higher in the order of imports }
            - { pkg: github.com/grinder-ff/grinder-ff/verify, desc: it is higher in the order of imports }
        job:
          files: [*tests, *tools, *cmd, *recursion, *verify, &job "!${config-path}/internal/job/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/job, desc: it is higher in the order of imports }
        check:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, &check "!${config-path}/internal/check/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/check, desc: it is higher in the order of imports }
        read-and-write:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, &read "!${config-path}/internal/read/**", &write "!${config-path}/internal/write/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/read, desc: it is higher in the order of imports }
            - { pkg: github.com/grinder-ff/grinder-ff/internal/write, desc: it is higher in the order of imports }
        values:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, &values "!${config-path}/internal/values/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/values, desc: it is higher in the order of imports }
        equations:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, &equations "!${config-path}/internal/equations/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/equations, desc: it is higher in the order of imports }
        engine:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, &engine "!${config-path}/internal/engine/*.go"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/engine$, desc: it is higher in the order of imports }
        basis:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, &basis "!${config-path}/internal/engine/basis/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/engine/basis, desc: it is higher in the order of imports }
        walk:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, &walk "!${config-path}/internal/engine/walk/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/engine/walk, desc: it is higher in the order of imports }
        replay:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, &replay "!${config-path}/internal/engine/replay/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/engine/replay, desc: it is higher in the order of imports }
        graph:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, &graph "!${config-path}/internal/engine/graph/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/engine/graph, desc: it is higher in the order of imports }
        amplitude:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, *graph, &amplitude "!${config-path}/internal/amplitude/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/amplitude, desc: it is higher in the order of imports }
        topologies:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, *graph, *amplitude, &paper "!${config-path}/internal/paper/**", &topologies "!${config-path}/topologies/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/paper, desc: it is higher in the order of imports }
            - { pkg: github.com/grinder-ff/grinder-ff/topologies, desc: it is higher in the order of imports }
        family:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, *graph, *amplitude, *paper, *topologies, &family "!${config-path}/internal/family/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/family, desc: it is higher in the order of imports }
        rules:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, *graph, *amplitude, *paper, *topologies, *family, &rules "!${config-path}/internal/rules/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/rules, desc: it is higher in the order of imports }
        geometry:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, *graph, *amplitude, *paper, *topologies, *family, *rules, &geometry "!${config-path}/internal/geometry/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/geometry, desc: it is higher in the order of imports }
        reconstruct:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, *graph, *amplitude, *paper, *topologies, *family, *rules, *geometry, &reconstruct "!${config-path}/reconstruct/**", &solvers "!${config-path}/internal/reconstruct/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/reconstruct, desc: it is higher in the order of imports }
            - { pkg: github.com/grinder-ff/grinder-ff/internal/reconstruct, desc: it is higher in the order of imports }
        arith-and-sys:
          files: [*tests, *tools, *cmd, *recursion, *verify, *job, *check, *read, *write, *values, *equations, *engine, *basis, *walk, *replay, *graph, *amplitude, *paper, *topologies, *family, *rules, *geometry, *reconstruct, *solvers, &arith "!${config-path}/internal/arith/**", &sys "!${config-path}/internal/sys/**"]
          deny:
            - { pkg: github.com/grinder-ff/grinder-ff/internal/arith, desc: it is higher in the order of imports }
            - { pkg: github.com/grinder-ff/grinder-ff/internal/sys, desc: it is higher in the order of imports }
    errcheck:
      # Used for messages, where nothing can be done about a failure, and on
      # buffered writers, whose Flush reports it.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    nolintlint:
      require-explanation: true
      require-specific: true

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
