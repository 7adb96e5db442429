#!/usr/bin/env bats
# What a run records, and how it is pinned, limited and judged.
load harness

@test "a run validates, interleaves its repeats, records them and prints a table" {
    contender mine <<'END'
echo "solved in 250 ms"
printf 'length\tcycles\r\n3\t1\n2\t1\n\n'
END
    experiment 'repeats: 4, options: {window: 10}, events: [perf::TASK-CLOCK, NO_SUCH_EVENT]' \
        '{name: mine, command: [./mine], timing: "in ([0-9]+) ms", timing_unit: ms}' \
        cycles-naive cycles-2scent
    run -0 tgbench run c.yaml
    contains "$output" "[1/15] e: ring.txt (window=10), mine, 1 thread, warm-up: ok"
    contains "$output" "The results are in results/c"
    [[ $output =~ mine\ +1\ +250\ ms.*1.00x ]]
    mv results/c out

    equals "$(records '.[].repeat')" "1 1 1 2 2 2 3 3 3 4 4 4"
    [ "$(records 'group_by(.repeat) | map(map(.method)) | unique | length')" -gt 1 ]
    equals "$(records 'map(.status) | unique[]')" ok
    equals "$(jq -c '[.cells[].verdict] | unique' out/verdicts.json)" '["agreed"]'
    equals "$(records 'map(.cpus == .pinned_cpus and (.cpus | length) == 1) | all')" true
    equals "$(records 'map(select(.method == "mine"))[0] | .solve_seconds, .digest, .unavailable.digest')" \
        "0.25 null the program does not report it"
    equals "$(records 'map(select(.method == "cycles-naive"))[0] | (.events | keys),
        .events.NO_SUCH_EVENT, (.unavailable | has("events.NO_SUCH_EVENT")), .peak_rss_bytes > 0')" \
        '["NO_SUCH_EVENT","perf::TASK-CLOCK"] null true true'
    equals "$(jq -r '.binaries["tg-cycles-naive"], .graphs[].sha256' out/manifest.json)" \
        "$(sha256sum "$BIN/tg-cycles-naive" ring.txt | cut -c 1-64)"
    equals "$(jq -c '[.graphs[].shape.edges, (.machine | has("calibration", "noise"))]' out/manifest.json)" "[4,true,true]"
    cmp "out/answers/$(jq -r '.cells[1].id' out/manifest.json).tsv" <(tg-cycles-naive ring.txt --window 10)
    equals "$(ls -A scratch out/.spool 2>/dev/null)" "scratch:"
}

@test "the odd one out is wrong and never timed, and so is an answer that changes" {
    contender odd <<<'echo run >>odd.log; printf "length\tcycles\n2\t5\n"'
    contender fickle <<'END'
[ -e seen ] && echo changed
touch seen
printf 'length\tcycles\n2\t1\n3\t1\n'
END
    experiment 'repeats: 2, options: {window: 10}' '{name: odd, command: [./odd]}' \
        '{name: fickle, command: [./fickle]}' cycles-naive '{name: part, command: [echo], answer: partial}'
    run -4 tgbench run c.yaml --out out
    contains "$output" "wrong: its answer differs from that of fickle: '2 5' against '2 1'"
    contains "$output" "wrong: its answer differs from that of its warm-up"
    equals "$(statuses_of odd), $(statuses_of cycles-naive), $(statuses_of part)" "wrong skipped, ok ok, ok ok"
    equals "$(cat odd.log)" run
    equals "$(grep -cE '[0-9.]x' <<<"$output")" 1
    run -4 tgbench run c.yaml --out out
}

@test "witnesses may differ, and a heuristic is judged as one" {
    contender other <<<'printf "query\tfound\ttime\tpath\n1\tyes\t2\tanother path\n"'
    contender unlucky <<<'printf "query\tfound\ttime\tpath\n1\tunknown\t-\t-\n"'
    experiment 'repeats: 1, warmup: false, options: {size: 3}' motif-dfs motif-randomwalk \
        '{name: other, command: [./other]}' '{name: unlucky, command: [./unlucky], answer: heuristic}'
    run -0 tgbench run c.yaml --out out
    contains "$output" "heuristic, exact in 0 of 1 rows"
    contains "$output" "[4/4]"
    equals "$(jq -r '[.cells[].verdict] | sort | join(" ")' out/verdicts.json)" "agreed agreed heuristic heuristic"
    equals "$(records '.[].status')" "ok ok ok ok"
}

@test "limits end the whole tree and are results; a crash is a failure" {
    contender slow <<'END'
echo run >>slow.log
(setsid sleep "$NAP" &)
trap '' TERM
sleep "$NAP"
END
    contender tiring <<'END'
echo run >>tiring.log
[ "$(wc -l <tiring.log)" -lt 3 ] || sleep "$NAP"
END
    # Neither half passes the limit alone.
    contender greedy <<'END'
for half in 1 2; do head -c 40M /dev/zero | tail | sleep "$NAP" & done
wait
END
    experiment 'repeats: 3, timeout: 1s' '{name: slow, command: [./slow], timeout: 300ms}' \
        '{name: tiring, command: [./tiring]}' '{name: greedy, command: [./greedy], memory: 64M, timeout: 30s}' \
        '{name: broken, command: [sh, -c, "echo sorry >&2; kill -SEGV $$"]}' \
        '{name: walks-wu, options: {source: a, criterion: min-wait, max-wait: 1}, timeout: 30s}'
    run -1 tgbench run c.yaml --out out
    none_napping
    contains "$output" "1 of the configurations crashed"
    contains "$output" "crash: signal 11 (Segmentation fault): sorry"
    equals "$(statuses_of slow), $(cat slow.log)" "timeout skipped skipped, run"
    equals "$(statuses_of tiring), $(wc -l <tiring.log)" "ok timeout skipped, 3"
    equals "$(statuses_of greedy)" "memory skipped skipped"
    equals "$(statuses_of walks-wu)" "unsupported skipped skipped"
    equals "$(records 'map(select(.method == "slow"))[0] | .solve_seconds, .unavailable.solve_seconds')" \
        "null over the time limit of 0.3 s"
    [[ ! $output =~ [0-9.]x ]]
}

@test "threads are pinned one to a core, and memory follows the policy" {
    needs_two_cores
    contender where <<'END'
echo "$OMP_PLACES $OMP_NUM_THREADS $(env -u OMP_NUM_THREADS nproc)" >"$1.cpus"
head -1 /proc/self/numa_maps >"$1.memory" || true
END
    experiment 'repeats: 1, warmup: false, threads: 2' '{name: bound, command: [./where, bound]}' \
        '{name: spread, command: [./where, spread], numa: interleave, threads: 1}'
    OMP_PROC_BIND=true tgbench run c.yaml --out out
    equals "$(cat bound.cpus)" "$(records '.[0].pinned_cpus | map("{\(.)}") | join(",")') 2 2"
    equals "$(cat spread.cpus)" "{$(records '.[1].cpus[]')} 1 1"
    [ "$(records '.[0].numa')" != null ] || skip "the kernel refuses memory policies here"
    contains "$(cat bound.memory)" " bind"
    contains "$(cat spread.memory)" " interleave"
}

@test "--jobs runs side by side on disjoint cores" {
    needs_two_cores
    contender meet <<'END'
touch "$1"
until [ -e left ] && [ -e right ]; do sleep 0.02; done
END
    experiment 'repeats: 1, warmup: false, timeout: 20s' '{name: l, command: [./meet, left]}' '{name: r, command: [./meet, right]}'
    tgbench run c.yaml --out out --jobs 2
    equals "$(records '.[].status, (map(.cpus[]) | unique | length)')" "ok ok 2"
}

@test "the allocator can be swept, and one that does not take is not timed" {
    needs_plain_build
    experiment 'repeats: 1, warmup: false, options: {window: 10}, allocator: [jemalloc, glibc, ring.txt]' cycles-naive
    tgbench run c.yaml --out out
    equals "$(records '.[] | .options.allocator, .status, .peak_heap_bytes != null')" \
        "jemalloc ok true glibc ok false ring.txt unsupported true"
}

@test "--instructions counts the solve alone, the same each time" {
    needs_plain_build
    command -v valgrind >/dev/null || skip "valgrind is not installed"
    experiment 'repeats: 1, options: {window: 10}' cycles-naive '{name: again, method: cycles-naive}'
    tgbench run c.yaml --out out --instructions
    equals "$(records 'map(.instructions) | unique | length, .[0] > 100, .[0] < 1000000')" "1 true true"
}

@test "a terminal gets a bar with an estimate" {
    experiment 'repeats: 2' '{name: m, command: [sleep, "0.15"]}'
    TERM=xterm run -0 script -qec 'tgbench run c.yaml --out out' /dev/null
    [[ $output =~ \[#+\.+\]\ [12]/3\ runs,\ about\ 0:00:[0-9]{2}\ left ]]
    [[ $output != *warm-up* ]]
}
