#!/bin/sh
# Builds a static binary for each platform, and leaves their archives and checksums in dist/.
set -eu
cd "$(dirname "$0")/.."

version=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo unknown)}
platforms=${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}

rm -rf dist
for platform in $platforms; do
	os=${platform%/*} arch=${platform#*/}
	name=sanguine-$version-$os-$arch
	mkdir -p "dist/$name/datasets"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -o "dist/$name/" \
		-ldflags "-s -w -X github.com/sanguine-graph/sanguine/internal/command.releaseVersion=$version" ./cmd/sanguine
	cp -R README.md docs "dist/$name"
	cp datasets/*.edgelist "dist/$name/datasets"
	# Windows has opened tar.gz by itself since 2018, so one format serves all.
	tar -czf "dist/$name.tar.gz" -C dist "$name"
	rm -r "dist/$name"
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum -- *.tar.gz; else shasum -a 256 -- *.tar.gz; fi >SHA256SUMS
cat SHA256SUMS
