# A fresh machine needs only Go and make. Tools are pinned here and built into .bin.
GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := $(CURDIR)/.bin/$(GOLANGCI_LINT_VERSION)/golangci-lint
SANGUINE := go run ./cmd/sanguine
SEEDS ?= 10000
FIRST ?= 1
FAULTS ?= 24
CLUSTERS ?= 4
SEED ?= 0

.PHONY: build test check lint simulate chaos replay record model bench datasets dist clean

build:
	go build -o bin/sanguine ./cmd/sanguine

# Many tests wait for an emulated WAN or for a lease, so more run at once than there are cores. Vetting is for check.
test:
	go test -vet=off -parallel 8 -timeout 20m ./...

check:
	go build ./... && go vet -tags chaos ./...
	go mod tidy -diff
	go -C bench/peers mod tidy -diff && go -C bench/peers vet ./... && go -C bench/peers test ./...

lint: $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run ./...
	cd bench/peers && $(GOLANGCI_LINT) run ./...

$(GOLANGCI_LINT):
	GOBIN=$(dir $@) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

simulate:
	go test ./test/simulation -run Seeds -timeout 0 -v -seeds $(SEEDS) -first $(FIRST)

# Real processes under kills and freezes, slow disks and slow links. SEED=0 draws a seed, and prints it.
chaos:
	go test -tags chaos ./test/fleet -run Chaos -count 1 -timeout 0 -v -faults $(FAULTS) -clusters $(CLUSTERS) -seed $(SEED)

# All of a temporal graph through each repairing app, under kills, against networkx.
replay:
	go test -tags chaos ./test/fleet -run WholeReplay -count 1 -timeout 0 -v -replay-seed $(SEED)

# Adds new exported names and flags to what is promised to users.
record:
	go test ./test/release -run AsRecorded -update

model:
	test/model/check.sh

bench:
	go -C bench/peers run . $(FLAGS)

datasets:
	mkdir -p datasets/large
	$(SANGUINE) generate powerlaw --vertices 50000 --seed 1 -o datasets/large/social-50000.edgelist
	$(SANGUINE) generate powerlaw --vertices 500000 --seed 1 -o datasets/large/social-500000.edgelist
	$(SANGUINE) generate grid --rows 224 --columns 224 -o datasets/large/grid-224.edgelist

dist:
	scripts/dist.sh

clean:
	rm -rf bin dist bench-results datasets/large
