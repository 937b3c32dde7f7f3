set positional-arguments

# List the recipes
default:
    @just --list --unsorted

# Build ./grinder-ff
build:
    go build -o grinder-ff ./cmd/grinder-ff

# Run the tests; arguments go to `go test`
test *args:
    go test ./... "$@"

# Check the reducer in parallel shards; further arguments go to `grinder-ff verify`
verify shards="2" *args: build
    @test "$1" -ge 1 || { echo "the first argument is the number of shards" >&2; exit 2; }
    @shards=$1; shift; seq "$shards" | xargs -P "$shards" -I SHARD ./grinder-ff verify --shard "SHARD/$shards" "$@"

# Check formatting, then run go vet and golangci-lint
lint:
    @files=$(gofmt -l .) && test -z "$files" || { echo "run gofmt on: $files" >&2; exit 1; }
    go vet ./...
    golangci-lint run

# Time the workloads and check their results; `just bench --help` lists the options
bench *args:
    @go run ./internal/tools/bench "$@"

# Measure ever larger jobs, and redraw docs/scaling.svg
scaling *args:
    @go run ./internal/tools/bench --runs 1 --scaling docs/scaling.svg "$@"

# Build the archives, Debian packages and checksums in dist/; `just dist linux/amd64` for one system
dist *targets:
    @packaging/dist "$@"

# Rewrite the generated files
generate:
    go generate ./...

# Compute the stored series of the four-loop masters that are lacking; it can be stopped and resumed
four-loop-series *masters:
    go run ./internal/tools/zetagen -workdir .four-loop-series -digits 20,60,90 "$@"
