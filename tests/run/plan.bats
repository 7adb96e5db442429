#!/usr/bin/env bats
# From a config to a plan, and every mistake that must be found before anything runs.
load harness

plan() {
    tgbench run --dry-run "$@"
}

# Usage: refused 'PART OF THE MESSAGE' [FLAG...]
refused() {
    run ! tgbench run c.yaml --out out "${@:2}"
    contains "$output" "$1"
    [ ! -e out ]
}

@test "a plan is the product of data sets, sweeps and methods, and a dry run writes nothing" {
    cat >c.yaml <<'END'
repeats: 3
options: {dedupe: true}
experiments:
  - name: first
    datasets: [ring.txt, {name: grid, generate: {model: regular, vertices: [10, 20], degree: 2}}]
    options: {window: [2, 10]}
    methods: [cycles-naive, {name: narrow, method: cycles-2scent, options: {isa: portable}, repeats: 1}]
END
    run -0 plan c.yaml
    equals "${lines[-1]}" "12 configurations, 24 timed runs"
    contains "$output" "tg-cycles-2scent ring.txt --dedupe --window 10 --isa portable --threads 1"
    contains "$output" "synthetic-grid (graph.model=regular graph.vertices=20 graph.degree=2 dedupe window=2)"
    [ ! -e results ]
    [ ! -e cache/generated ]

    run -0 plan c.yaml --only 'narrow,synth*' --only window=2,graph.vertices=10,graph.vertices=20
    equals "${lines[-1]}" "2 configurations, 2 timed runs"
    refused "'narow' matches nothing; the nearest name is 'narrow'" --only narow
}

@test "an alias chooses every experiment that has it, and each published figure has a name" {
    cat >c.yaml <<'END'
options: {window: 2}
experiments:
  - {name: a, aliases: [both, first], datasets: [ring.txt], methods: [cycles-naive]}
  - {name: b, aliases: both, datasets: [ring.txt], methods: [cycles-fast]}
  - {name: c, datasets: [ring.txt], methods: [cycles-2scent]}
END
    run -0 plan c.yaml --only both
    equals "${lines[-1]}" "2 configurations, 10 timed runs"
    run -0 plan c.yaml --only first
    equals "${lines[-1]}" "1 configuration, 5 timed runs"
    names=(tspg-table{1,2} tspg-exp{1..8} cycles-table{1..5} cycles-fig{5,6} walks-table2
        walks-fig{3..6} motif-table{3..7} motif-fig{9..16})
    run -0 plan paper "${names[@]/#/--only=}"
}

@test "scales override keys at any level, and includes inherit settings" {
    mkdir parts
    echo '{include: [parts/part.yaml], repeats: 2, scales: {paper: {repeats: 7}}}' >c.yaml
    cat >parts/part.yaml <<'END'
experiments:
  - name: e
    datasets: [../ring.txt]
    options: {window: 2, dedupe: true}
    methods: [cycles-naive, {name: cycles-2scent, enabled: false, scales: {paper: {enabled: true}}}]
    scales: {paper: {options: {window: [5, 6]}}}
END
    run -0 plan c.yaml --only part
    equals "${lines[-1]}" "1 configuration, 2 timed runs"
    run -0 plan c.yaml --scale paper
    equals "${lines[-1]}" "4 configurations, 28 timed runs"
    contains "$output" "--window 6 --dedupe"
    refused "no scale 'papre'; the nearest is 'paper'" --scale papre
    echo 'include: ../c.yaml' >>parts/part.yaml
    refused "included twice"
}

@test "a misspelt key or option is refused with its line and the nearest right one" {
    printf 'name: x\nrepeets: 3\n' >c.yaml
    refused "c.yaml:2: unknown key 'repeets'; did you mean 'repeats'?"
    experiment 'scales: {paper: {timeuot: 1s}}' cycles-naive
    refused "c.yaml:2: unknown key 'timeuot'; did you mean 'timeout'?"
    experiment 'options: {windw: 1}' cycles-naive
    refused "c.yaml:2: tg-cycles-naive has no option 'windw'; did you mean 'window'?"
    experiment 'options: {window: 1}' cycles-naive '{name: m, command: [echo, "{windw}"]}'
    refused "c.yaml:4: {windw} is no option here; the nearest is {window}"
    experiment 'options: {queries: {generate: {cuont: 1}}}' tspg-vug
    refused "did you mean 'count'?"
}

@test "missing programs and files, and impossible settings, fail before anything runs" {
    experiment 'repeats: 1' cycles-naive cycles-2sent
    refused "c.yaml:4: there is no executable tg-cycles-2sent"
    contains "$output" "the nearest method is 'cycles-2scent'"
    experiment 'repeats: 1' '{name: m, command: [./absent]}'
    refused "c.yaml:3: there is no file './absent'"
    experiment 'options: {queries: absent.txt}' tspg-vug
    refused "there is no file 'absent.txt'"
    experiment 'threads: [1, 99999]' cycles-naive
    refused "c.yaml:2: 99999 threads do not fit"
    experiment 'memory: 8' cycles-naive
    refused "'memory' needs a size of at least 1M"
    experiment 'repeats: 1' cycles-naive tspg-vug
    refused "solve different problems"
    experiment 'options: {window: [1, 1]}' cycles-naive
    refused "twice with the same options"
    experiment 'options: {window: 1}' cycles-naive
    refused "--jobs 4096 needs as many cores" --jobs 4096
    refused "--timeout needs a time" --timeout soon
    echo 'a b' >>ring.txt
    refused "ring.txt:5"
}

@test "thread counts follow the topology" {
    export HWLOC_SYNTHETIC='pack:2 core:3 pu:2'
    experiment 'threads: [doubling, 2], options: {window: 1}' cycles-naive '{name: cycles-2scent, smt: true, threads: all}'
    equals "$(plan c.yaml | sed -n 's/.*--threads //p' | paste -sd ' ')" "1 2 4 6 12"
    equals "$(plan c.yaml --jobs 2 | sed -n 's/.*--threads //p' | paste -sd ' ')" "1 2 3 6"
    run -0 tgbench doctor
    contains "$output" "2 sockets, 6 cores, 12 hardware threads"
    contains "$output" "PAPI_TOT_CYC"
    contains "$output" "governor"
}

@test "the cpuset is the one we were given, whatever OpenMP is told" {
    local cpu
    equals "$(OMP_PROC_BIND=true OMP_PLACES=cores cores)" "$(cores)"
    cpu=$(tgbench doctor --json | jq '.usable_cpus[-1]')
    equals "$(taskset -c "$cpu" tgbench doctor --json | jq -c .usable_cpus)" "[$cpu]"
}

@test "the quickstart is found by name, and needs neither data nor a second core" {
    run -0 env HWLOC_SYNTHETIC='core:1 pu:1' tgbench run quickstart --dry-run
    for method in tspg-{epdt,epes,eptg,vug,fast} {cycles,walks,motif}-fast; do
        contains "$output" "tg-$method synthetic."
    done
    [[ $output != *skipped:* ]]
}
