#!/usr/bin/env bats
load ../support/common
load folders

STEADY='1.00 1.01 0.99 1.005 0.995'
SLOW='1.30 1.31 1.29 1.305 1.295'

setup() {
    enter_test_folder
    folder old
    folder new
}

verdicts() {
    tgbench compare old new --format json "$@" | jq -r '[.configurations[].verdict] | join(" ")'
}

@test "a slowdown exits 1 and names the phase and the counter that moved" {
    runs old a "$STEADY"
    runs new a "$SLOW" '{"counters": {"steps": 1400}}'
    run -1 tgbench compare old new
    contains "$output" 'Regression: 1 slower'
    contains "$output" '1.300 [1.284, 1.317]'
    contains "$output" 'phase search moved most, 500 ms to 800 ms'
    [[ $output =~ counters.steps\ +1,000\ +1,400\ +1.400 ]]
    [[ $output != *phases.index* ]]
    run -0 tgbench compare new old
    contains "$output" '1 faster'
    run -0 tgbench compare old new --threshold 40%
    contains "$output" '1 unchanged'
}

@test "a large but noisy change is shown with the repeats that would settle it" {
    runs old a '1.0 1.4 0.8 1.1 0.9'
    runs new a '1.3 1.9 1.0 1.5 1.2'
    runs old once 1
    runs new once 3
    run -0 tgbench compare old new
    contains "$output" '2 inconclusive'
    [[ $output =~ looks\ 3[0-9.]+%\ slower\;\ about\ [2-4][0-9]\ repeats ]]
    contains "$output" 'one repeat shows no noise'
}

@test "what the machine's own pace explains is no regression" {
    for method in a b; do runs old $method "$STEADY" '{"pace_seconds": 4e-5}'; done
    runs new a "$SLOW" '{"pace_seconds": 5e-5}'
    runs new b "$SLOW" '{"pace_seconds": 4.4e-5}'
    [ "$(verdicts)" = 'inconclusive slower' ]
    run -0 tgbench compare new old
    contains "$output" "the machine's own pace was 20% faster"
}

@test "the intervals widen with the number of configurations" {
    runs old a '1.00 1.01 0.99'
    runs new a '1.10 1.11 1.09'
    [ "$(verdicts)" = slower ]
    jq -c 'range(100) as $i | .method = "m\($i)"' old/runs.jsonl >others
    tee -a old/runs.jsonl <others >>new/runs.jsonl
    [[ $(verdicts) == "inconclusive "* ]]
}

@test "pairs cancel noise that separate runs cannot, and every look is paid for" {
    runs old a '1 2 3 4 5 6 7 8'
    runs new a '1.05 2.11 3.14 4.21 5.24 6.31 7.34 8.16'
    [ "$(verdicts --threshold 2)" = inconclusive ]
    folder old '{"ab": {"id": 1, "looks": 1}}'
    folder new '{"ab": {"id": 1, "looks": 1}}'
    [ "$(verdicts --threshold 1.9)" = slower ]
    folder old '{"ab": {"id": 1, "looks": 1000}}'
    [ "$(verdicts --threshold 1.9)" = inconclusive ]
    folder new '{"ab": {"id": 1, "looks": 1000}}'
    [ "$(verdicts --threshold 1.9)" = inconclusive ]
}

@test "a changed answer, a new timeout and a new crash fail; old failures and heuristics do not" {
    for method in answer timeout crash; do runs old $method "$STEADY"; done
    runs new answer '0.6 0.6' '{"digest": "bb"}'
    runs new timeout 9 '{"status": "timeout"}'
    runs new crash 1 '{"status": "crash", "reason": "signal 11"}'
    runs old still 9 '{"status": "timeout"}'
    runs new still 9 '{"status": "timeout"}'
    runs old mended 1 '{"status": "crash"}'
    runs new mended "$STEADY"
    runs old guess "$STEADY" '{"answer": "heuristic"}'
    runs new guess "$STEADY" '{"answer": "heuristic", "digest": "bb"}'
    runs old hurried "$STEADY" '{"timeout_seconds": 10}'
    runs new hurried 1 '{"status": "timeout", "timeout_seconds": 0.1}'
    runs old dropped "$STEADY"
    [ "$(verdicts)" = 'failed failed failed incomparable fixed unchanged incomparable incomparable' ]
    run -1 tgbench compare old new
    contains "$output" 'e/d/answer: the answer changed'
    contains "$output" 'new failure: crash: signal 11'
    [[ $output != *0.600* ]]
}

@test "more memory is a regression, but not a few pages more" {
    runs old big "$STEADY"
    runs new big "$STEADY" '{"peak_rss_bytes": 80000000}'
    runs old small "$STEADY" '{"peak_rss_bytes": 2000000}'
    runs new small "$STEADY" '{"peak_rss_bytes": 4000000}'
    [ "$(verdicts)" = 'larger unchanged' ]
    run -1 tgbench compare old new
    run -0 tgbench compare old new --memory-threshold 70
}

@test "another machine or other data is no regression, but another answer there is" {
    runs old a "$STEADY"
    runs old b "$STEADY"
    runs old c "$STEADY"
    runs new a "$SLOW"
    runs new b "$SLOW" '{"inputs": {"graph": "g2"}, "digest": "bb"}'
    runs new c 9 '{"status": "timeout"}'
    folder new '{"machine": {"hostname": "two"}}'
    run -0 tgbench compare old new
    contains "$output" 'Nothing could be judged'
    contains "$output" 'e/d/b: the data differ'
    [ "$(verdicts --like-machines)" = 'slower incomparable failed' ]
    folder new '{"machine": {"cpu": "Processor 2"}}'
    run -0 tgbench compare old new --like-machines
    runs old d 1
    runs new d 1 '{"digest": "bb"}'
    run -1 tgbench compare old new
}

@test "Markdown, JSON and JUnit keep names as text" {
    local name='a|<b>&"c"'
    runs old "$name" "$STEADY"
    runs new "$name" "$SLOW"
    run -1 tgbench compare old new --format markdown
    contains "$output" '**Regression: 1 slower**'
    contains "$output" 'a\|'
    run -1 tgbench compare old new --format junit --output result.xml
    contains "$output" 'Regression: 1 slower'
    contains "$(<result.xml)" 'name="e/d/a|&lt;b&gt;&amp;&quot;c&quot;"'
    contains "$(<result.xml)" 'tests="1" failures="1"'
    run -1 tgbench compare old new --format json
    # Every field of the released sample is still there.
    jq -e --arg name "$name" --slurpfile sample "$ROOT/tests/samples/comparison-v1.json" '
        .regression and (.configurations[0] | .method == $name and .moved_phase == "search") and
        ([$sample[0] | paths] - [paths] == [])' <<<"$output"
}

@test "mistakes exit 2, so that they pass neither for a regression nor for none" {
    runs old a "$STEADY"
    runs new b "$STEADY"
    run -2 tgbench compare old new
    contains "$output" 'no configuration in common'
    run -2 tgbench compare old missing
    contains "$output" 'missing: not a run folder'
    run -2 tgbench compare old old --metric solve_secs
    run -2 tgbench compare old old --threshold five
    run -2 tgbench compare old old --output missing/result.txt
    run -0 tgbench compare old old --metric wall_seconds
}
