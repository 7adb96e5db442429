#!/usr/bin/env bats
load ../support/common

# A project whose one program claims a time, so that no verdict here depends on a clock.
setup() {
    enter_test_folder
    export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@localhost TGBENCH_CALIBRATE=0
    export GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@localhost
    unset CC CFLAGS
    echo 'a b 1' >graph.txt
    cat >toy.yaml <<'END'
name: toy
experiments:
  - name: e
    datasets: [graph.txt]
    methods: [{name: toy, command: ["{bin}/tg-toy"], timing: 'took ([0-9]+)', timing_unit: ms}]
END
    git init -q 'the project'
    cd 'the project' || return
    cat >Makefile <<'END'
all: ; sh -n toy.sh && mkdir -p build/bin && sed 's/@FLAGS@/$(CFLAGS)/' toy.sh >build/bin/tg-toy && chmod +x build/bin/tg-toy
END
    commit_toy 'echo 42; echo took 100@FLAGS@'
}

commit_toy() {
    printf '#!/bin/sh\n%s\n' "$1" >toy.sh
    git add --all
    git commit -qm "$1" --allow-empty
}

ab() {
    tgbench ab "$1" "$2" ../toy.yaml --out ../runs "${@:3}"
}

@test "two revisions are built outside the work tree, once, and a clear verdict stops early" {
    commit_toy 'echo 42; echo took 105'
    run -1 ab HEAD~ HEAD
    contains "$output" 'Regression: 1 slower'
    contains "$output" "new: ../runs/new, $(git rev-parse --short=10 HEAD)"
    [ "$(wc -l <../runs/new/runs.jsonl)" = 6 ]
    [ -z "$(git status --porcelain --ignored)" ]
    run -1 tgbench compare ../runs/old ../runs/new
    contains "$output" 'paired runs'
    run -0 ab HEAD HEAD~ --max-repeats 3
    [[ $output == *'1 faster'* && $output != *building* ]]
    [ -f ../runs/old.1/runs.jsonl ]
}

@test "noise gets more pairs, in both orders, until the repeats or the budget are spent" {
    local log=$BATS_TEST_TMPDIR/order
    commit_toy "echo 42; echo took 100; printf o >>'$log'"
    commit_toy "echo 42; echo took \$((\$(wc -c <'$log') / 2 % 2 * 40 + 80)); printf n >>'$log'"
    : >"$log"
    run -0 ab HEAD~ HEAD --max-repeats 24
    contains "$output" 'up to 12 pairs'
    contains "$output" '1 inconclusive'
    [ "$(fold -w2 "$log" | wc -l)" = 24 ]
    [ "$(fold -w2 "$log" | sort -u | xargs)" = 'no on' ]
    run -125 ab HEAD~ HEAD --budget 1ms --bisect
    contains "$output" 'budget is spent'
    [ "$(wc -l <../runs/new/runs.jsonl)" = 3 ]
}

@test "flags can differ, and . is the work tree with its new files" {
    run -1 ab HEAD HEAD --new-cflags 0 --max-repeats 3
    contains "$output" '10.000'
    echo 'echo 43; echo took 100' >extra
    echo 'all: ; mkdir -p build/bin && (echo "#!/bin/sh"; cat extra) >build/bin/tg-toy && chmod +x build/bin/tg-toy' >Makefile
    run -1 ab HEAD . --max-repeats 3
    contains "$output" 'the answer changed'
    contains "$output" '-dirty'
    [ "$(git status --porcelain | xargs)" = 'M Makefile ?? extra' ]
}

@test "git bisect run finds the slow commit past one that does not build" {
    commit_toy 'echo 42; echo took 100'
    commit_toy 'if'
    run -125 ab HEAD~ HEAD
    contains "$output" 'HEAD does not build'
    run -128 ab HEAD HEAD~ --bisect
    commit_toy 'echo 42; echo took 101'
    commit_toy 'echo 42; echo took 120'
    local good slow
    good=$(git rev-parse HEAD~4) slow=$(git rev-parse HEAD)
    commit_toy 'echo 42; echo took 121'
    git bisect start HEAD "$good"
    git bisect run tgbench ab "$good" HEAD ../toy.yaml --out ../runs --max-repeats 3 --bisect
    [ "$(git rev-parse refs/bisect/bad)" = "$slow" ]
}

@test "a new crash is a regression, and a mistake is not" {
    commit_toy 'exit 9'
    run -1 ab HEAD~ HEAD
    contains "$output" 'new failure: crash'
    run -2 ab HEAD HEAD
    run -2 ab HEAD nowhere
    contains "$output" "'nowhere' is neither a revision"
    run -2 ab HEAD HEAD --cc no-such-compiler
    run -128 tgbench ab HEAD HEAD missing.yaml --bisect
}

@test "folders of real programs are compared as they are" {
    printf 'a b 1\nb a 2\n' >../graph.txt
    echo 'experiments: [{name: e, datasets: [graph.txt], methods: [cycles-naive], options: {window: 5}}]' >../toy.yaml
    run -0 ab "$BIN" "$BIN" --max-repeats 2 --threshold 10000 --format json --output ../result.json
    jq -e '.paired and (.configurations[0] | .time.repeats == 2 and (.counters | length > 0))' ../result.json
}
