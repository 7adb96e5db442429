# What `make gate` counts: every method, on generated data, small enough for callgrind.
# A fixed `isa` keeps the counts the same on every processor that has it.
schema: 1
name: gate
description: Work counters and instruction counts of every method, for regression checks
events: none
timeout: 60s
options: {isa: portable}
experiments:
  - name: tspg
    datasets:
      - name: synthetic-bursty
        generate: {model: bursty, vertices: 300, edges: 10000, timestamps: 400}
    options: {queries: {generate: {count: 100, span: 20}}}
    methods: [tspg-epdt, tspg-epes, tspg-eptg, tspg-vug, tspg-fast]
  - name: cycles
    datasets:
      - name: synthetic-bursty
        generate: {model: bursty, vertices: 300, edges: 10000, timestamps: 10000}
    options: {window: 200}
    methods: [cycles-naive, cycles-2scent, cycles-fast]
  - name: walks
    datasets:
      - name: synthetic-bursty
        generate: {model: bursty, vertices: 300, edges: 10000, timestamps: 10000}
    options: {criterion: [foremost, fastest], queries: {generate: {kind: sources, count: 32}}}
    methods:
      - walks-wu
      - walks-bentert
      - walks-fast
      - {name: walks-fast-avx2, method: walks-fast, options: {isa: avx2}}
  - name: motif
    datasets:
      - name: synthetic-regular
        generate: {model: regular, vertices: 300, degree: 10, timestamps: 30, colors: 3, size: 5}
    methods:
      - motif-dfs
      - {name: motif-randomwalk, options: {iterations: 20000}}
      - motif-sieve
      - motif-fast
      - {name: motif-sieve-avx2, method: motif-sieve, options: {isa: avx2}}
      - {name: motif-fast-sieving, method: motif-fast, options: {isa: avx2, search-budget: 0}}
