#!/usr/bin/env bats
# What users stored with an earlier release still works, and what a later one wrote is refused.
load harness

@test "a config of version 1 runs and is reported" {
    run -0 tgbench run "$ROOT/tests/samples/config-v1.yaml" --out out
    equals "$(records 'group_by(.status) | map([.[0].status, length])')" '[["ok",16],["skipped",12]]'
    equals "$(jq -c '[.cells[].verdict] | unique' out/verdicts.json)" '["agreed"]'
    run -0 tgbench report out
    contains "$(cat out/report/index.html)" "Solving takes time"
}

@test "a config of a later version is refused as such, whatever keys it has" {
    printf 'novelty: 1\nschema: 2\n' >c.yaml
    run -1 tgbench run c.yaml
    contains "$output" "c.yaml:2: schema 2 needs a newer tgbench"
    echo 'schema: [one]' >c.yaml
    run -1 tgbench run c.yaml
    contains "$output" "c.yaml:1: 'schema' needs the format's version"
}

@test "a run folder of version 1 is reported and compared" {
    cp -r "$ROOT/tests/samples/run-v1" old
    run -0 tgbench report old
    equals "$(wc -l <old/report/samples.csv)" "$(($(wc -l <old/runs.jsonl) + 1))"
    run -0 tgbench compare old "$ROOT/tests/samples/run-v1"
    contains "$output" "$(jq -r '.cells[0].method' old/manifest.json)"
}

@test "the reference run is whole, and gives the README's figure" {
    run -0 tgbench report "$ROOT/results/reference" --out report
    contains "$(cat report/report.md)" "Of 40 configurations, 40 finished"
    contains "$(cat report/figures/ours-tspg.svg)" "The fast method"
}
