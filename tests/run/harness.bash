# shellcheck shell=bash
# A small graph, and ways to ask about the run folder "out".
load ../support/common

enter_harness_test() {
    enter_test_folder
    mkdir scratch
    export TGBENCH_CALIBRATE=0 TMPDIR=$BATS_TEST_TMPDIR/scratch
    printf 'a b 1\nb c 2\nc a 3\nb a 9\n' >ring.txt
    # An argument for sleep by which this test's processes can be told from all others.
    export NAP=300.$$$RANDOM
}

setup() {
    enter_harness_test
}

# Usage: experiment 'KEY: VALUE, ...' METHOD...  Writes c.yaml, on ring.txt.
experiment() {
    printf 'experiments:\n- {name: e, datasets: [ring.txt], %s, methods: [\n' "$1" >c.yaml
    shift
    printf '    %s,\n' "$@" >>c.yaml
    echo '  ]}' >>c.yaml
}

# Usage: contender NAME <<'END'. A contender's program.
contender() {
    { echo '#!/bin/sh' && cat; } >"$1"
    chmod +x "$1"
}

equals() {
    [ "$1" = "$2" ] || {
        printf 'expected: %s\n     got: %s\n' "$2" "$1" >&2
        return 1
    }
}

# A jq filter over the array of all records; the results on one line.
records() {
    jq -rcs "$1" "${2:-out}/runs.jsonl" | paste -sd ' '
}

statuses_of() {
    records "map(select(.method == \"$1\")) | sort_by(.repeat) | .[].status"
}

cores() {
    tgbench doctor --json | jq .usable_cores
}

needs_two_cores() {
    [ "$(cores)" -ge 2 ] || skip "there is only one core"
}

eventually() {
    for _ in {1..600}; do
        "$@" && return
        sleep 0.05
    done
    echo "never happened: $*" >&2
    return 1
}

napping() {
    pgrep -f "^sleep $NAP" >/dev/null
}

none_napping() {
    ! napping
}
