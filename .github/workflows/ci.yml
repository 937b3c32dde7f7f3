name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod # the oldest Go that we promise
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq just
      - run: .ci/run

  # The shards of `just verify`, each on a machine of its own, with their reports.
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go build -o grinder-ff ./cmd/grinder-ff
      - run: ./grinder-ff verify --shard ${{ matrix.shard }}/${{ strategy.job-total }} --junit verify.xml
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: verify-${{ matrix.shard }}
          path: verify.xml
