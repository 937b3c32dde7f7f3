# The Debian package. packaging/dist sets the variables, and runs nFPM in the folder that it has archived.
name: grinder-ff
arch: ${ARCH}
version: ${VERSION}
section: science
maintainer: The grinder-ff maintainers
homepage: https://github.com/grinder-ff/grinder-ff
description: |
  Reducer of Feynman integrals, exact in the dimension d
  It writes integrals and amplitudes as sums of master integrals, and expands
  them in epsilon. The propagator integrals of heavy quark effective theory are
  built in through four loops. For any other family, with any invariants, it
  finds the rules itself.
contents:
  - { src: grinder-ff, dst: /usr/bin/grinder-ff }
  - { src: man/grinder-ff.1.gz, dst: /usr/share/man/man1/grinder-ff.1.gz }
  - { src: completion/grinder-ff.bash, dst: /usr/share/bash-completion/completions/grinder-ff }
  - { src: completion/grinder-ff.zsh, dst: /usr/share/zsh/vendor-completions/_grinder-ff }
  - { src: completion/grinder-ff.fish, dst: /usr/share/fish/vendor_completions.d/grinder-ff.fish }
  - { src: README.md, dst: /usr/share/doc/grinder-ff/README.md }
  - { src: docs, dst: /usr/share/doc/grinder-ff/docs, type: tree }
  - { src: examples, dst: /usr/share/doc/grinder-ff/examples, type: tree }
