# About a minute: every problem, the papers' algorithms and baselines beside the fastest method.
# Data sets that cannot be had are replaced by generated graphs, named synthetic-...
schema: 1
name: quickstart
description: A first look at all four problems
repeats: 5
timeout: 30s
memory: 4G

experiments:
  - name: tspg-baselines
    description: All five methods, on windows short enough for the baselines to enumerate
    datasets:
      - name: email-eu-core
        options: {time-unit: 1d}
        fallback:
          name: synthetic-mail
          generate: &mail {model: bursty, vertices: 1000, edges: 300000, timestamps: 800}
    options:
      queries: {generate: {count: 1000, span: 3}}
    methods: [tspg-epdt, tspg-epes, tspg-eptg, tspg-vug, {name: tspg-fast, threads: [1, all]}]

  - name: tspg
    description: Windows of ten days, as in the paper
    datasets:
      - name: email-eu-core
        options: {time-unit: 1d, queries: {dataset: email-eu-core-10}}
        fallback:
          name: synthetic-mail
          generate: *mail
          options:
            queries: {generate: {count: 1000, span: 10}}
    methods: [tspg-vug, {name: tspg-fast, threads: [1, all]}]

  - name: cycles
    description: Simple temporal cycles within a window
    datasets:
      - name: collegemsg
        fallback:
          name: synthetic-messages
          generate: &messages {model: bursty, vertices: 2000, edges: 60000, timestamps: 16000000}
          options: {window: [6h, 2d]}
    options: {dedupe: true, window: [1h, 3h]}
    methods: [cycles-naive, cycles-2scent, {name: cycles-fast, threads: [1, all]}]

  - name: walks
    description: Optimal walks from 400 sources
    datasets: [{name: collegemsg, fallback: {name: synthetic-messages, generate: *messages}}]
    options:
      queries: {generate: {kind: sources, count: 400}}
      criterion: [foremost, fastest]
    methods: [walks-wu, walks-bentert, {name: walks-fast, threads: [1, all]}]

  - name: motif
    description: The earliest path of six vertices with given colours, for ten motifs
    datasets: [{name: collegemsg, fallback: {name: synthetic-messages, generate: *messages}}]
    options:
      undirected: true
      time-unit: 1d
      colors: {generate: {kind: colors, palette: 30}}
      queries: {generate: {kind: motifs, size: 6, palette: 30, count: 10}}
    methods: [motif-sieve, motif-dfs, motif-randomwalk, {name: motif-fast, threads: [1, all]}]
