schema: 1
name: sample
description: A config of version 1, which every release must run
seed: 7
repeats: 2
warmup: true
timeout: 60s
memory: none
threads: 1
events: none
placement: compact
smt: false
numa: default
cache: true
options: {dedupe: true}
scales: {paper: {repeats: 3}}
report:
  title: A sample
  claims:
    - {claim: Solving takes time, source: this sample, from: windows, value: solve_seconds,
       each: [dataset, method, window], holds: value > 0}

experiments:
  - name: windows
    description: Two methods and a program of one's own
    datasets:
      - name: synthetic
        generate: {model: bursty, vertices: 10, edges: 60, timestamps: 50, seed: 1}
      - {name: private, unavailable: not public}
      - {name: collegemsg, enabled: false, scales: {paper: {enabled: true}}}
    options: {window: [2, 5]}
    methods:
      - cycles-naive
      - {name: narrow, method: cycles-fast, options: {isa: portable}}
      - {name: own, command: ["{bin}/tg-cycles-2scent", "{graph}", "{options}"], answer: exact}

  - name: paths
    datasets: [{name: synthetic, generate: {vertices: 20, degree: 4, timestamps: 9}}]
    options: {queries: {generate: {count: 3, span: 4}}}
    methods: [tspg-vug, tspg-fast]
