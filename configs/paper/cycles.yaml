# Kumar and Calders, "2SCENT: An Efficient Algorithm for Enumerating All Simple Temporal Cycles"
# (PVLDB 2018): Tables 1 to 5, Figures 5 and 6.
schema: 1
name: cycles
repeats: 3
warmup: false
timeout: 10s
memory: 4G
threads: 1
options: {dedupe: true}
# The paper's longest run took 15.7 hours, on a machine with 16 GB.
scales: {paper: {timeout: 16h, memory: 16G}}

report:
  title: Simple temporal cycles by 2SCENT
  note: >-
    Kumar and Calders, "2SCENT: An Efficient Algorithm for Enumerating All Simple Temporal Cycles",
    PVLDB 2018. They used a Core i5-4590 with 16 GB. We have no source for their SMS and USElection
    data, and their Higgs is a variant with 526,200 edges. CollegeMsg, email-Eu-core and MathOverflow
    are not in the paper; they are added as networks of messages and replies. Our times leave out
    loading, and our memory is the heap that the solve adds to the graph.
  labels:
    cycles-naive: Naive
    cycles-2scent: 2SCENT
    cycles-fast: Fast
    facebook-wosn-wall: Facebook
    sms: SMS
    higgs: Higgs
    stackoverflow-a2q: Stackoverflow
    wiki-talk: Wiki-talk
    uselection: USElection
    collegemsg: CollegeMsg
    email-eu-core: email-Eu-core
    mathoverflow: MathOverflow
    window: ω
    answer.length: Length
  claims:
    - claim: The data sets have the published numbers of edges, to the nearest hundred
      source: Table 1
      from: cycles-table1
      each: dataset
      published: cycles/table1.csv
      value: shape.edges
      paper: edges_thousands * 1000
      holds: abs(value - paper) < 100
      note: The public Higgs file has more rows than the paper's, with or without its repeats.
    - claim: With small summaries, exact sets are faster than Bloom filters (Bloom time over exact)
      source: Table 2
      from: cycles-table2
      where: {window: [1h, 1d]}
      each: [dataset, window]
      published: cycles/table2.csv
      value: solve_seconds[method=bloom] / solve_seconds[method=exact]
      paper: bloom_seconds / exact_seconds
      holds: value > 1
    - claim: On Higgs at 10 hours, Bloom filters save time (exact time over Bloom)
      source: Table 2
      from: cycles-table2
      where: {dataset: higgs, window: 10h}
      value: solve_seconds[method=exact] / solve_seconds[method=bloom]
      paper: 4.5
      holds: value > 1
    - claim: On Higgs at 10 hours, Bloom filters save memory (exact memory over Bloom)
      source: Table 2
      from: cycles-table2
      where: {dataset: higgs, window: 10h}
      value: solve_heap_bytes[method=exact] / solve_heap_bytes[method=bloom]
      paper: 9.4
      holds: value > 1
      note: Our exact sets take 4 bytes a pair, and the seeds of one edge share their candidates.
    - claim: Pruning inactive vertices saves memory (memory without it over memory with it)
      source: Table 3
      from: cycles-table3
      where: {dataset: [facebook-wosn-wall, sms, higgs, stackoverflow-a2q, wiki-talk]}
      each: [dataset, window]
      published: cycles/table3.csv
      unit: ×
      value: metrics.summary_bytes.max[method=unpruned] / metrics.summary_bytes.max[method=pruned]
      paper: unpruned_mb / pruned_mb
      holds: value > 1.05
    - claim: Pruning costs little time (time with it over time without, allowing 25%)
      source: Section 4.1, Table 3
      from: cycles-table3
      each: [dataset, window]
      published: cycles/table3.csv
      value: solve_seconds[method=pruned] / solve_seconds[method=unpruned]
      paper: pruned_seconds / unpruned_seconds
      holds: value <= 1.25
    - claim: Bundles are never slower (search time without over with, allowing 15%)
      source: Table 4
      from: cycles-table4
      each: [dataset, window]
      published: cycles/table4.csv
      value: phases.search.seconds[method=paths] / phases.search.seconds[method=bundles]
      paper: paths_seconds / bundles_seconds
      holds: value >= 0.85
    - claim: On Higgs at 10 hours, bundles make the search about ten times faster (at least five)
      source: Table 4
      from: cycles-table4
      where: {dataset: higgs, window: 10h}
      value: phases.search.seconds[method=paths] / phases.search.seconds[method=bundles]
      paper: 11.2
      holds: value >= 5
    - claim: Where paths are few, the naive method is the faster (naive time over 2SCENT)
      source: Table 5
      from: cycles-table5
      where: {dataset: [facebook-wosn-wall, stackoverflow-a2q, mathoverflow], window: [1h, 1d]}
      each: [dataset, window]
      published: cycles/table5.csv
      value: solve_seconds[method=cycles-naive] / solve_seconds[method=cycles-2scent]
      paper: naive_seconds / scent_seconds
      holds: value < 1
      note: The paper's text names MathOverflow at one day, but its table has no such row.
    - claim: On Higgs at one hour, 2SCENT is tens of times faster than the naive method
      source: Table 5
      from: cycles-table5
      where: {dataset: higgs, window: 1h}
      value: solve_seconds[method=cycles-naive] / solve_seconds[method=cycles-2scent]
      paper: 59
      holds: value >= 10
    - claim: Somewhere 2SCENT is a hundred times faster than the naive method, or more
      source: Abstract, "up to 300 times"
      from: cycles-table5
      each: [dataset, window]
      value: solve_seconds[method=cycles-naive] / solve_seconds[method=cycles-2scent]
      paper: 300
      holds: value >= 100
      for: any
      note: The paper's figure is for SMS, which we lack.
    - claim: On SMS, the count of cycles stops growing at a window of 70 hours
      source: Figure 5
      from: cycles-fig5
      where: {dataset: sms}
      value: sum(answer.cycles[window=100h]) / sum(answer.cycles[window=70h])
      paper: 1
      holds: value < 1.05
      note: On CollegeMsg, another network of short messages, it keeps growing exponentially.
    - claim: The longest cycle at 10 hours has the published length
      source: Figure 6
      from: cycles-fig6
      each: [dataset, window]
      published: cycles/fig6.csv
      value: max(answer.length)
      paper: longest
      holds: value == paper
      note: The paper's Higgs is a variant of the public file.

experiments:
  - name: cycles-table1
    repeats: 1
    methods: [cycles-fast]
    options: {dedupe: false, window: 0}
    datasets:
      - facebook-wosn-wall
      - &sms {name: sms, unavailable: no public source is known}
      - higgs
      - {name: stackoverflow-a2q, enabled: false, scales: &large {paper: {enabled: true}}}
      - {name: wiki-talk, enabled: false, scales: *large}
      - {name: uselection, unavailable: no public source is known}
      - collegemsg
      - email-eu-core
      - mathoverflow
    report:
      title: "Table 1: the networks"
      caption: Before repeated rows are dropped, as they are in the other tables.
      published: cycles/table1.csv
      rows: [dataset]
      columns:
        - {title: Vertices, value: shape.vertices, paper: vertices_thousands * 1000, holds: abs(value - paper) < 100}
        - {title: Edges, value: shape.edges, paper: edges_thousands * 1000, holds: abs(value - paper) < 100}
        - {title: Distinct edges, value: shape.distinct_edges}
        - {title: Days, value: shape.span_days, paper: days, holds: abs(value - paper) <= 1.5}

  - name: cycles-table2
    methods:
      - {name: exact, method: cycles-2scent, options: {seeds-only: true, seeds: exact}}
      - {name: bloom, method: cycles-2scent, options: {seeds-only: true, seeds: bloom}}
    datasets: &networks
      - {name: facebook-wosn-wall, options: &hours {window: [1h, 10h]}}
      - {name: sms, unavailable: no public source is known, options: *hours}
      - {name: higgs, options: *hours}
      - {name: stackoverflow-a2q, options: {window: [1d, 1w]}, enabled: false, scales: *large}
      - {name: wiki-talk, options: {window: [10h, 1d]}, enabled: false, scales: *large}
      - {name: collegemsg, options: *hours}
      - {name: email-eu-core, options: *hours}
      - {name: mathoverflow, options: {window: 1d}}
    report:
      title: "Table 2: exact sets and Bloom filters"
      caption: Source detection alone, with filters of 9,592 bits and 13 hashes.
      published: cycles/table2.csv
      rows: [dataset, window]
      columns:
        - {title: Exact time, where: {method: exact}, value: solve_seconds, paper: exact_seconds}
        - {title: Bloom time, where: {method: bloom}, value: solve_seconds, paper: bloom_seconds}
        - {title: Exact memory, where: {method: exact}, value: solve_heap_bytes, paper: exact_mb * 1e6}
        - {title: Bloom memory, where: {method: bloom}, value: solve_heap_bytes, paper: bloom_mb * 1e6}
      plot: {kind: bars, log: y}

  - name: cycles-table3
    methods:
      - {name: pruned, method: cycles-2scent, options: {seeds-only: true}}
      - {name: unpruned, method: cycles-2scent, options: {seeds-only: true, no-prune: true}}
    datasets: *networks
    report:
      title: "Table 3: pruning inactive vertices"
      caption: Source detection alone, with exact sets. Pruning runs every 100,000 edges, so never on CollegeMsg.
      note: Our memory here is the peak of the summaries and seeds, without the arrays of fixed size.
      published: cycles/table3.csv
      rows: [dataset, window]
      columns:
        - {title: Pruned time, where: {method: pruned}, value: solve_seconds, paper: pruned_seconds}
        - {title: Unpruned time, where: {method: unpruned}, value: solve_seconds, paper: unpruned_seconds}
        - {title: Pruned memory, where: {method: pruned}, value: metrics.summary_bytes.max, unit: B, paper: pruned_mb * 1e6}
        - {title: Unpruned memory, where: {method: unpruned}, value: metrics.summary_bytes.max, unit: B, paper: unpruned_mb * 1e6}
      plot: {kind: bars, log: y}

  - name: cycles-table4
    methods:
      - {name: paths, method: cycles-2scent, options: {no-bundles: true}}
      - {name: bundles, method: cycles-2scent}
    datasets: *networks
    report:
      title: "Table 4: path bundles"
      caption: The constrained search, without source detection's time.
      published: cycles/table4.csv
      rows: [dataset, window]
      columns:
        - {title: Without bundles, where: {method: paths}, value: phases.search.seconds, paper: paths_seconds}
        - {title: With bundles, where: {method: bundles}, value: phases.search.seconds, paper: bundles_seconds}
        - title: Speed-up
          value: phases.search.seconds[method=paths] / phases.search.seconds[method=bundles]
          paper: paths_seconds / bundles_seconds
          plot: false
      plot: {kind: bars, log: y}

  - name: cycles-table5
    methods: [cycles-naive, cycles-2scent, cycles-fast]
    datasets: *networks
    report:
      title: "Table 5: the naive method and 2SCENT"
      caption: Finding all cycles on one thread; 2SCENT uses exact sets and bundles.
      published: cycles/table5.csv
      rows: [dataset, window]
      columns:
        - {title: Naive, where: {method: cycles-naive}, value: solve_seconds, paper: naive_seconds}
        - {title: 2SCENT, where: {method: cycles-2scent}, value: solve_seconds, paper: scent_seconds}
        - title: Speed-up
          value: solve_seconds[method=cycles-naive] / solve_seconds[method=cycles-2scent]
          paper: naive_seconds / scent_seconds
          plot: false
        - {title: Fast, where: {method: cycles-fast}, value: solve_seconds}
      plot: {kind: bars, log: y}

  - name: cycles-fig5
    methods: [cycles-2scent, cycles-fast]
    datasets:
      - {name: sms, unavailable: no public source is known, options: {window: [10h, 70h, 100h]}}
      - name: collegemsg
        options: {window: [1h, 5h, 10h, 20h, 30h, 40h]}
        scales: {paper: {options: {window: [1h, 10h, 20h, 30h, 40h, 50h, 60h, 70h, 80h]}}}
    report:
      title: "Figure 5: the length of the window"
      caption: Time and cycles as the window grows.
      note: >-
        The paper shows SMS, where both level off at 70 hours, and has no table of them. On
        CollegeMsg neither levels off.
      rows: [dataset, window]
      columns:
        - {value: solve_seconds, each: method}
        - {title: Cycles, axis: Cycles, where: {method: cycles-fast}, value: sum(answer.cycles)}
      plot: {kind: lines, panels: dataset, log: y}

  - name: cycles-fig6
    repeats: 1
    methods: [cycles-2scent]
    options: {window: 10h}
    datasets: [facebook-wosn-wall, *sms, higgs, collegemsg, email-eu-core]
    report:
      - title: "Figure 6: cycles by length"
        caption: Cycles of each length in a window of 10 hours.
        rows: [dataset, answer.length]
        folded: true
        columns:
          - {title: Cycles, axis: Cycles, value: answer.cycles}
        plot: {kind: histogram, panels: dataset, log: y}
      - caption: The longest cycle, which the paper's text gives.
        published: cycles/fig6.csv
        rows: [dataset, window]
        columns:
          - {title: Longest, value: max(answer.length), paper: longest, holds: value == paper}
          - {title: Cycles, value: sum(answer.cycles)}
