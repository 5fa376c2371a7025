#!/bin/sh
# Shows that each way to install runs the main job, outside the checkout: the Linux archive
# that 'make dist' left, 'go install' from a git URL, and a user's module that imports from one.
# The last two see the last commit, not the working tree.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
module=github.com/sanguine-graph/sanguine
commit=$(git -C "$checkout" rev-parse HEAD)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# runs BINARY APP wants a checked value for each of the sample's vertices.
runs() {
	"$1" run "$2" social.edgelist -o result.tsv --report report.json
	test "$(wc -l <result.tsv)" -eq 5000
	grep -q '"check": "passed"' report.json
	rm result.tsv report.json
}

echo "== the archive"
(cd "$checkout/dist" && sha256sum --check --quiet SHA256SUMS)
tar -xzf "$checkout"/dist/sanguine-*-linux-"$(go env GOARCH)".tar.gz
cp sanguine-*/datasets/social.edgelist .
runs ./sanguine-*/sanguine color

# Git fetches the module's path from a local repository.
git init --quiet --bare sanguine.git
git -C "$checkout" push --quiet "$scratch/sanguine.git" HEAD:refs/heads/main
git -C sanguine.git symbolic-ref HEAD refs/heads/main
export GOPRIVATE=$module CGO_ENABLED=0
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$scratch/sanguine.git.insteadOf" GIT_CONFIG_VALUE_0="https://$module"

echo "== go install"
GOBIN=$scratch/bin go install -trimpath "$module/cmd/sanguine@$commit"
runs bin/sanguine color

echo "== a user's module"
mkdir mine
cat >mine/main.go <<GO
package main

import (
	"errors"

	"$module/framework"
	"$module/framework/cli"
)

type degree struct{}

func (degree) Init(framework.Vertex) int { return 0 }

func (degree) Update(v *framework.Scope[int]) error {
	v.Set(v.Degree())
	return nil
}

func (degree) Check(r *framework.Result[int]) error {
	for v, value := range r.Values {
		if value != r.Graph.Degree(v) {
			return errors.New("wrong degree")
		}
	}
	return nil
}

func main() { cli.Main(framework.NewApp("degree", "each vertex's degree", degree{})) }
GO
(cd mine && go mod init example.com/mine && go get "$module/framework/cli@$commit" && go build -trimpath -o ../bin/mine .)
runs bin/mine degree
echo "all three ways to install work"
