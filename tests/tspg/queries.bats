#!/usr/bin/env bats
# tgbench queries
load ../support/common

setup() {
    enter_test_folder
    awk 'BEGIN { for (i = 0; i < 400; i++) print i * 7 % 31, i * i % 37, i % 50 }' >graph
}

@test "tspg queries have the span, and each has a path" {
    tgbench queries graph --span 6 --count 200 --out asked
    [ "$(awk '$1 != $2 && $4 - $3 == 6' asked | wc -l)" = 200 ]
    [ "$(tg-tspg-fast graph --queries asked | awk 'NR > 1 && $3 > 0' | wc -l)" = 200 ]
}

@test "the seed decides the set" {
    tgbench queries graph --span 6 --seed 4 --out asked
    tgbench queries graph --span 6 --seed 4 | cmp - asked
    [ "$(tgbench queries graph --span 6 --seed 5)" != "$(cat asked)" ]
}

@test "awkward names and dates can be read back" {
    printf '%s\n' 'from,to,time' '"Old Town","#2, ""Mill""",2024-03-01 09:00:00' \
        '"#2, ""Mill""",Quay,2024-03-01 09:30:00' >named.csv
    tgbench queries named.csv --span 1h --count 20 --out asked
    [ "$(tg-tspg-fast named.csv --queries asked | awk 'NR > 1 && $3 > 0' | wc -l)" = 20 ]
}

@test "sources are distinct, and have an edge to another vertex" {
    [ "$(tgbench queries graph --kind sources --count 20 | sort -u | wc -l)" = 20 ]
    printf 'a b 1\nc c 2\n' >small
    run -0 --separate-stderr tgbench queries small --kind sources
    [ "$output" = a ]
}

@test "a colouring covers the vertices and the palette" {
    tgbench queries graph --kind colors --palette 3 --out colours
    [ "$(cut -d' ' -f1 colours | sort)" = "$(cut -d' ' -f1,2 graph | tr ' ' '\n' | sort -u)" ]
    [ "$(cut -d' ' -f2 colours | sort -u | xargs)" = '1 2 3' ]
}

@test "motifs come from the palette or from the graph's colours" {
    tgbench queries graph --kind motifs --palette 3 --size 3 --distinct --count 99 --out motifs
    [ "$(sort -u motifs | xargs)" = '1,2,3 1,3,2 2,1,3 2,3,1 3,1,2 3,2,1' ]
    printf '%s\n' 'p motif 2 1 1 1' 'e 1 2 1' 'n 1 4' 'n 2 9' 'k 2 4 9' >own.g
    tgbench queries own.g --kind motifs --size 2 --count 99 --out motifs
    [ "$(sort -u motifs | xargs)" = '4,4 4,9 9,4 9,9' ]
}

@test "what cannot be drawn is refused" {
    run -2 tgbench queries graph
    contains "$output" 'needs --span'
    run -2 tgbench queries graph --kind sources --span 3
    contains "$output" 'does not apply'
    run -2 tgbench queries graph --kind motifs --size 4 --palette 3 --distinct
    run -2 tgbench queries graph --span 3 --out graph
    echo 'a a 1' >loop
    run -1 tgbench queries loop --span 3 --out asked
    [ ! -e asked ]
}
