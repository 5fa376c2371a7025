#!/bin/sh
# Checks every variant of sanguine.pml with Spin, and fails unless each has the
# outcome that README.md gives.
set -eu

for tool in spin gcc; do
	if ! command -v "$tool" >/dev/null; then
		echo "model: $tool is missing. Install it with 'apt-get install spin gcc' or 'brew install spin gcc'." >&2
		exit 2
	fi
done

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
trap 'exit 130' INT TERM
cp "$(dirname "$0")/sanguine.pml" "$folder"
cd "$folder"

fail() {
	cat output >&2
	echo "model: $*" >&2
	exit 1
}

# verify OPTIMIZATION [-DVARIANT]... leaves the verifier's report in output.
verify() {
	optimization=$1
	shift
	spin "$@" -a sanguine.pml >output 2>&1 || fail "spin rejected the model"
	gcc "$optimization" -w -DSAFETY -DNOREDUCE -DMEMLIM=4096 -o pan pan.c >output 2>&1 || fail "the verifier did not compile"
	./pan -n -m2000000 -w24 >output 2>&1 || true
	states=$(awk '/states, stored/ { print $1 }' output)
}

# holds NAME [-DVARIANT]...
holds() {
	name=$1
	shift
	verify -O2 "$@"
	grep -q 'errors: 0$' output || fail "$name: found a counterexample"
	if grep -q -e 'Search not completed' -e 'depth too small' -e 'MEMLIM bound' -e 'out of memory' output; then
		fail "$name: the search was not exhaustive"
	fi
	echo "$name: no counterexample in all $states states"
}

# breaks NAME ASSERTION [-DVARIANT]...
breaks() {
	name=$1 assertion=$2
	shift 2
	verify -O0 "$@"
	grep 'assertion violated' output | grep -qF "$assertion" || fail "$name: expected a counterexample to $assertion"
	echo "$name: counterexample found, as expected, after $states states"
}

breaks "commit on silence, late report" "colour==expected" -DON_SILENCE
breaks "commit on silence, instant reports" "colour==expected" -DON_SILENCE -DINSTANT_REPORTS
breaks "verdict without the pending check" "latest[vertex[t]]==0" -DSKIP_PENDING_CHECK
breaks "claim that no job ends after a task is given up" "abandoned==7" -DEXPECT_NO_END
holds "commit on verdict, path"
holds "commit on verdict, triangle" -DTRIANGLE
