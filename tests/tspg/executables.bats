#!/usr/bin/env bats
# The five tspg executables, as a user runs them.
load ../support/common

METHODS=(vug epdt epes eptg fast)

setup() {
    enter_test_folder
    # The detour a c a repeats a vertex, and the last row ties with the one before it.
    printf '%s\n' 's a 1' 'a c 2' 'c a 3' 'a t 4' 's b 5' 'b t 5' >graph
}

# Every method must print these lines, given with spaces for tabs, after its header.
all_print() {
    local expected=$1 method
    shift
    for method in "${METHODS[@]}"; do
        run -0 --separate-stderr "tg-tspg-$method" "$@"
        [ "$(tail -n +2 <<<"$output" | tr '\t' ' ')" = "$expected" ]
    done
}

refuses() {
    local code=$1 message=$2
    shift 2
    run "-$code" tg-tspg-fast "$@"
    contains "$output" "$message"
}

@test "a summary and a list, with bounds and without" {
    all_print '1 3 2 5' graph --source s --target t --begin 1 --end 4
    all_print '1 0 0 0' graph --source s --target t --begin 2
    all_print '1 0 0 0' graph --source s --target t --begin 2.2 --end 2.8
    all_print $'1 s a 1 1\n1 a t 4 4' graph --source s --target t --list
}

@test "an undirected row is one edge, printed as the file has it" {
    printf '%s\n' 's a 1' 'b s 1' 'a b 2' 't a 3' 'b t 3' >both
    all_print '1 4 5 15' both --undirected --source s --target t
    all_print $'1 b s 1 2' both --undirected --source s --target b --end 1 --list
}

@test "names with spaces, and fractional and negative times" {
    printf '%s\n' '"Old Town",Mill,-1.5' 'Mill,Quay,-1.25' 'Mill,Quay,0.5' >named
    printf '%s\n' 'source target begin end' '"Old Town" Quay -2 0.499' >asked
    all_print $'1 Old Town Mill -1.5 1\n1 Mill Quay -1.25 2' named --queries asked --list
}

@test "an empty query file gives only the header" {
    : >asked
    all_print '' graph --queries asked
}

@test "bad queries get a clear error" {
    refuses 1 absent absent --source s --target t
    printf 's a 1\na t soon\n' >broken
    refuses 1 'broken:2' broken --source s --target t
    refuses 1 "'nowhere'" graph --source s --target nowhere
    refuses 2 'the same vertex' graph --source s --target s
    refuses 2 'begin 5 is later than end 4' graph --source s --target t --begin 5 --end 4
    refuses 2 'begin 2.8 is later than end 2.2' graph --source s --target t --begin 2.8 --end 2.2
    refuses 2 'give --source and --target' graph --source s
    refuses 2 '--queries replaces' graph --queries asked --source s
}

@test "an error in a query file names the line" {
    local line
    for line in 's t 1' 's s 1 2' 's t 3 2' 's x 1 2' 's t 1 late'; do
        printf '# two queries\ns t 1 5\n%s\n' "$line" >asked
        refuses 1 'asked:3: ' graph --queries asked
    done
}

@test "an upper-bound graph is printed on request, and reported as partial" {
    run -0 tg-tspg-vug graph --source s --target t --stop-after quick --report report.json
    [ "${lines[1]}" = $'1\t4\t4\t10' ]
    grep -Eq '"answer": ?"partial"' report.json
    run -0 tg-tspg-epes graph --source s --target t --reduce-only
    [ "${lines[1]}" = $'1\t5\t6\t21' ]
    run -2 tg-tspg-vug graph --source s --target t --stop-after tight --count-paths
}

@test "--dot draws each query, with names as text" {
    printf 's\tx"\\N&lt;\t1\nx"\\N&lt;\tt\t2\n' >odd
    printf 's t 1 2\ns t 2 2\n' >asked
    run -0 tg-tspg-fast odd --queries asked --dot out.dot
    [ "$(grep -c '^digraph' out.dot)" = 2 ]
    [ "$(grep -c -- '->' out.dot)" = 2 ]
    grep -qF '[label="x\"\\N&amp;lt;"]' out.dot
    refuses 2 overwrite odd --queries asked --dot odd
    refuses 1 absent/out.dot odd --queries asked --dot absent/out.dot
}

@test "a path of 100,000 edges needs no deep stack" {
    awk 'BEGIN { for (i = 1; i <= 100000; i++) print i, i + 1, i }' >long
    ulimit -s 512
    all_print '1 100001 100000 5000050000' long --source 1 --target 100001
}

@test "a path of 70,000 vertices that can each be entered twice" {
    awk 'BEGIN { n = 70000; for (i = 1; i <= n; i++) print i, i + 1, 3 * i
        for (i = 1; i <= n; i++) print i + 1, "x" i, 3 * i + 1 "\nx" i, i + 1, 3 * i + 2 }' >long
    METHODS=(vug fast)
    all_print '1 70001 70000 2450035000' long --source 1 --target 70001
}

@test "edges outside the window add no work" {
    awk 'BEGIN { for (i = 1; i <= 5000; i++) print "s a", -i "\na t", 9 + i }' | cat graph - >wider
    local file
    for file in graph wider; do
        tg-tspg-fast $file --source s --target t --begin 1 --end 5 --report $file.json
        grep -Eo '"sweep_work": ?[0-9]+' $file.json >$file.work
    done
    cmp graph.work wider.work
}

@test "the search stays local in a long chain of choices" {
    # In each stage a route to the edge u v needs a or b, and a route from it needs both.
    awk 'BEGIN { for (i = 0; i < 10000; i++) { t = 10 * i
        print "s" i, "a" i, t + 1; print "s" i, "b" i, t + 1
        print "a" i, "u" i, t + 2; print "b" i, "u" i, t + 2; print "u" i, "v" i, t + 3
        print "v" i, "a" i, t + 4; print "a" i, "b" i, t + 5; print "b" i, "s" i + 1, t + 6 } }' >chain
    run -0 tg-tspg-fast chain --source s0 --target s10000 --report report.json
    [ "${lines[1]}" = $'1\t30001\t40000\t1600020000' ]
    [ "$(grep -Eo '"search_steps": ?[0-9]+' report.json | tr -dc 0-9)" -lt 900000 ]
}

@test "VUG has the authors' upper-bound sizes on email-Eu-core" {
    needs_real_data
    local arguments=("$SHARED_DATA/email-Eu-core-temporal.txt.gz" --time-unit 1d
        --queries "$SHARED_DATA/email-Eu-core-temporal_10.query")
    tg-tspg-vug "${arguments[@]}" --threads 1 --report report.json >vug.tsv
    grep -Eq '"quick_edges": ?60121\b' report.json
    grep -Eq '"tight_edges": ?48873\b' report.json
    grep -Eq '"answer_edges": ?48654\b' report.json
    tg-tspg-fast "${arguments[@]}" --threads 3 | cmp - vug.tsv
}
