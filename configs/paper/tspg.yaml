# Tang et al., "Efficient Temporal Simple Path Graph Generation", ICDE 2025.
schema: 1
name: tspg
repeats: 3
warmup: false
timeout: 10s
memory: 8G
scales: {paper: {timeout: 12h, memory: 256G}}

report:
  title: Temporal simple path graphs
  note: >-
    Tang et al., "Efficient Temporal Simple Path Graph Generation" (ICDE 2025), measured on a Xeon
    Gold 5218R with 256 GB and a limit of 12 hours. Times are totals for 1,000 queries on one
    thread, with timestamps in days. D1 to D3 use the authors' query sets at the default θ; other
    sets are drawn in their way. The paper's figures print no numbers, so only those in its text
    stand beside ours.
  labels:
    tspg-epdt: EPdtTSG
    tspg-epes: EPesTSG
    tspg-eptg: EPtgTSG
    tspg-vug: VUG
    queries.span: θ (days)
    email-eu-core: D1 email-Eu-core
    mathoverflow: D2 sx-mathoverflow
    askubuntu: D3 sx-askubuntu
    superuser: D4 sx-superuser
    wiki-ru: D5 wiki-ru
    wiki-de: D6 wiki-de
    wiki-talk: D7 wiki-talk
    flickr-growth: D8 flickr
    stackoverflow: D9 sx-stackoverflow
    wikipedia-de-links: D10 wikipedia
    sfmta: SFMTA
    bart: BART
  claims:
    - claim: The data sets have the published numbers of edges
      source: Table I
      from: tspg-table1
      each: [dataset]
      published: tspg/table1.csv
      value: shape.edges
      paper: edges
      holds: value == paper
    - claim: VUG is at least 100 times faster than every baseline
      source: Section VIII, and Exp-1
      from: tspg-exp1
      where: {method: [tspg-epdt, tspg-epes, tspg-eptg]}
      each: [dataset, method]
      value: solve_seconds / solve_seconds[method=tspg-vug]
      paper: 100
      holds: value >= paper
      note: Our baselines mark edges as they backtrack and store no paths, unlike the paper's.
    - claim: EPesTSG and EPtgTSG are faster than EPdtTSG
      source: Exp-1
      from: tspg-exp1
      where: {method: [tspg-epes, tspg-eptg]}
      each: [dataset, method]
      value: solve_seconds[method=tspg-epdt] / solve_seconds
      holds: value > 1
    - claim: From θ = 8 to 12 on D1, VUG's time grows at most threefold
      source: Exp-2
      from: tspg-exp2
      where: {dataset: email-eu-core, method: tspg-vug}
      value: solve_seconds[queries.span=12] / solve_seconds[queries.span=8]
      paper: 3
      holds: value <= 1.1 * paper
    - claim: From θ = 8 to 12 on D1, each baseline's time grows over a hundredfold
      source: Exp-2
      from: tspg-exp2
      where: {dataset: email-eu-core, method: [tspg-epdt, tspg-epes, tspg-eptg]}
      each: [dataset, method]
      published: tspg/exp2.csv
      value: solve_seconds[queries.span=12] / solve_seconds[queries.span=8]
      paper: growth
      holds: value > 100
    - claim: VUG's largest query takes less memory than each baseline's
      source: Exp-3
      from: tspg-exp3
      where: {method: [tspg-epdt, tspg-epes, tspg-eptg]}
      each: [dataset, method]
      value: metrics.query_bytes.max / metrics.query_bytes.max[method=tspg-vug]
      holds: value > 1
      note: The paper's baselines store every path. Ours need only the reduced graph.
    - claim: EEV is the shortest of VUG's phases on most data sets
      source: Exp-4
      from: tspg-exp4
      each: [dataset]
      value: phases.EEV.seconds / phases.TightUBG.seconds
      holds: value < 1 and phases.EEV.seconds < phases.QuickUBG.seconds
      for: most
    - claim: tgTSG and QuickUBG keep the same edges
      source: Section IV-A, and Table II
      from: tspg-table2
      each: [dataset]
      value: counters.reduced_edges[method=tspg-eptg] / counters.quick_edges[method=tspg-vug]
      paper: 1
      holds: value == paper
    - claim: QuickUBG's upper-bound ratio is the published one
      source: Table II
      from: tspg-table2
      where: {method: tspg-vug}
      each: [dataset]
      published: tspg/table2.csv
      value: metrics.quick_percent.mean
      paper: quick
      unit: "%"
      holds: abs(value - paper) <= 0.05
      note: The authors' own code and queries give our edge counts, not the printed ratios.
    - claim: Over 90% of the tight upper-bound graph is the answer, on most data sets
      source: Exp-5
      from: tspg-table2
      where: {method: tspg-vug}
      each: [dataset]
      published: tspg/table2.csv
      value: metrics.tight_percent.mean
      paper: tight
      unit: "%"
      holds: value > 90
      for: most
    - claim: QuickUBG is 100 times faster than tgTSG
      source: Section IV-A, and Exp-5
      from: tspg-exp5
      each: [dataset]
      value: phases.reduction.seconds[method=tspg-eptg] / phases.QuickUBG.seconds[method=tspg-vug]
      paper: 100
      holds: value >= paper
      note: Here the two are one search, with a heap or with a queue.
    - claim: EEV is at least 10 times faster than enumeration on the tight graph, in most cases
      source: Exp-6
      from: tspg-exp6
      each: [dataset, queries.span]
      value: phases.enumeration.seconds[method=enumeration] / phases.EEV.seconds[method=tspg-vug]
      paper: 10
      holds: value >= paper
      for: most
    - claim: Answers hold far more paths than edges
      source: Exp-7
      from: tspg-exp7
      each: [dataset, queries.span]
      value: sum(answer.paths) / sum(answer.edges)
      holds: value >= 10

experiments:
  - name: tspg-table1
    repeats: 1
    options: {time-unit: 1d}
    methods: [tspg-fast]
    datasets: &defaults
      - {name: email-eu-core, options: {queries: {dataset: email-eu-core-10}}}
      - {name: mathoverflow, options: {queries: {dataset: mathoverflow-20}}}
      - {name: askubuntu, options: {queries: {dataset: askubuntu-20}}}
      - name: superuser
        options: &span20 {queries: {generate: {count: 1000, span: 20}}}
        enabled: false
        scales: &full {paper: {enabled: true}}
      - name: wiki-ru
        options: &span25 {queries: {generate: {count: 1000, span: 25}}}
        enabled: false
        scales: *full
      - {name: wiki-de, options: *span25, enabled: false, scales: *full}
      - {name: wiki-talk, options: *span20, enabled: false, scales: *full}
      - name: flickr-growth
        options: {queries: {generate: {count: 1000, span: 10}}}
        enabled: false
        scales: *full
      - {name: stackoverflow, options: *span20, enabled: false, scales: *full}
      - {name: wikipedia-de-links, options: *span25, enabled: false, scales: *full}
    report:
      title: "Table I: the data sets"
      note: >-
        The paper's |V| for D1 and D2 is the largest id plus 1, not the number of vertices that
        occur. Its |T| is the days from the first edge to the last, and d the larger of the two
        degrees.
      published: tspg/table1.csv
      rows: [dataset]
      columns:
        - {title: Vertices, value: shape.vertices, paper: vertices, holds: value == paper}
        - {title: Largest id + 1, value: shape.largest_id + 1}
        - {title: Edges, value: shape.edges, paper: edges, holds: value == paper}
        - {title: Days, value: shape.span, paper: timestamps, holds: value == paper}
        - title: Out-degree
          value: shape.max_out_degree
          paper: degree
          holds: paper == value or paper == shape.max_in_degree
        - {title: In-degree, value: shape.max_in_degree}

  - name: tspg-exp1
    options: {time-unit: 1d}
    datasets: *defaults
    methods: &all [tspg-epdt, tspg-epes, tspg-eptg, tspg-vug]
    report:
      title: "Exp-1 (Figure 5): time on every data set"
      published: tspg/exp1.csv
      rows: [dataset]
      columns:
        - {title: EPdtTSG, where: {method: tspg-epdt}, value: solve_seconds, paper: epdt_seconds}
        - {title: EPesTSG, where: {method: tspg-epes}, value: solve_seconds, paper: epes_seconds}
        - {title: EPtgTSG, where: {method: tspg-eptg}, value: solve_seconds, paper: eptg_seconds}
        - {title: VUG, where: {method: tspg-vug}, value: solve_seconds, paper: vug_seconds}
      plot: {kind: bars, log: y}

  - name: tspg-exp2
    options: {time-unit: 1d}
    methods: *all
    datasets:
      - name: email-eu-core
        options: {queries: {generate: {count: 1000, span: [4, 6, 8, 12]}}}
        scales: {paper: {options: {queries: {generate: {count: 1000, span: [8, 9, 10, 11, 12]}}}}}
      - &d9
        name: stackoverflow
        options: {queries: {generate: {count: 1000, span: [16, 18, 20, 22, 24]}}}
        enabled: false
        scales: *full
      - &d10
        name: wikipedia-de-links
        options: {queries: {generate: {count: 1000, span: [23, 24, 25, 26, 27]}}}
        enabled: false
        scales: *full
    report:
      - title: "Exp-2 (Figures 6 and 14): time as θ grows"
        rows: [dataset, queries.span]
        columns: [{value: solve_seconds, each: method}]
        plot: {kind: lines, panels: dataset, log: y}
      - caption: How much the time grows from θ = 8 to θ = 12.
        where: {dataset: email-eu-core}
        published: tspg/exp2.csv
        rows: [dataset, method]
        columns:
          - title: Growth
            value: solve_seconds[queries.span=12] / solve_seconds[queries.span=8]
            paper: growth

  - name: tspg-exp3
    repeats: 1
    options: {time-unit: 1d}
    methods: *all
    datasets:
      - {name: email-eu-core, options: {queries: {generate: {count: 1000, span: 6}}}}
      - {name: mathoverflow, options: {queries: {generate: {count: 1000, span: 10}}}}
    scales: {paper: {datasets: *defaults}}
    report:
      title: "Exp-3 (Figure 7): least and most memory for one query"
      note: >-
        The memory that a query allocates, beyond the graph and 30 bytes a vertex. The default scale
        uses θ = 6 on D1 and 10 on D2, so that the baselines finish. The paper's baselines store
        every path and ours do not, so their exponential memory is not seen here.
      rows: [dataset, method]
      columns:
        - {title: Least, value: metrics.query_bytes.min, unit: B}
        - {title: Most, value: metrics.query_bytes.max, unit: B}
      plot: {kind: bars, panels: dataset, log: y}

  - name: tspg-exp4
    options: {time-unit: 1d}
    datasets: *defaults
    methods: [tspg-vug]
    report:
      title: "Exp-4 (Figure 8): VUG's phases"
      rows: [dataset]
      columns:
        - {title: QuickUBG, value: phases.QuickUBG.seconds}
        - {title: TightUBG, value: phases.TightUBG.seconds}
        - {title: EEV, value: phases.EEV.seconds}
      plot: {kind: stacked}

  - name: tspg-table2
    aliases: tspg-exp5
    repeats: 1
    options: {time-unit: 1d}
    datasets: *defaults
    methods:
      - {name: tspg-epdt, options: {reduce-only: true}}
      - {name: tspg-epes, options: {reduce-only: true}}
      - {name: tspg-eptg, options: {reduce-only: true}}
      - tspg-vug
    report:
      - title: "Table II (Exp-5): the answer's share of each upper-bound graph"
        caption: The mean of the queries' ratios, as the paper describes it.
        published: tspg/table2.csv
        rows: [dataset]
        columns:
          - title: dtTSG
            value: 100 * mean(answer.edges[method=tspg-vug] / answer.edges[method=tspg-epdt])
            paper: dt
            unit: "%"
          - title: esTSG
            value: 100 * mean(answer.edges[method=tspg-vug] / answer.edges[method=tspg-epes])
            paper: es
            unit: "%"
            holds: &as_printed abs(value - paper) <= 0.05
          - title: tgTSG
            value: 100 * mean(answer.edges[method=tspg-vug] / answer.edges[method=tspg-eptg])
            paper: tg
            unit: "%"
            holds: *as_printed
          - title: QuickUBG
            value: metrics.quick_percent.mean[method=tspg-vug]
            paper: quick
            unit: "%"
            holds: *as_printed
          - title: TightUBG
            value: metrics.tight_percent.mean[method=tspg-vug]
            paper: tight
            unit: "%"
            holds: *as_printed
      - caption: The sums over all queries, and their ratios.
        note: >-
          On D1 and D2 the authors' code gives these same three sums. Neither way of averaging
          gives the ratios that the paper prints.
        where: {method: tspg-vug}
        published: tspg/table2.csv
        rows: [dataset]
        columns:
          - {title: Quick edges, value: counters.quick_edges}
          - {title: Tight edges, value: counters.tight_edges}
          - {title: Answer edges, value: counters.answer_edges}
          - title: QuickUBG
            value: 100 * counters.answer_edges / counters.quick_edges
            paper: quick
            unit: "%"
          - title: TightUBG
            value: 100 * counters.answer_edges / counters.tight_edges
            paper: tight
            unit: "%"

  - name: tspg-exp5
    options: {time-unit: 1d}
    datasets: *defaults
    methods:
      - {name: tspg-eptg, options: {reduce-only: true}}
      - {name: tspg-vug, options: {stop-after: quick}}
    report:
      title: "Exp-5 (Figure 9): tgTSG against QuickUBG"
      published: tspg/exp5-time.csv
      rows: [dataset]
      columns:
        - title: tgTSG
          value: phases.reduction.seconds[method=tspg-eptg]
          paper: tg_hours * 3600
        - title: QuickUBG
          value: phases.QuickUBG.seconds[method=tspg-vug]
          paper: quick_seconds
      plot: {kind: bars, log: y}

  - name: tspg-exp5-span
    aliases: tspg-exp5
    options: {time-unit: 1d}
    methods: [tspg-vug]
    datasets: &sweeps
      - {name: email-eu-core, options: {queries: {generate: {count: 1000, span: [8, 9, 10, 11, 12]}}}}
      - {name: mathoverflow, options: {queries: {generate: {count: 1000, span: [16, 18, 20]}}}}
      - name: flickr-growth
        options: {queries: {generate: {count: 1000, span: [8, 9, 10, 11, 12]}}}
        enabled: false
        scales: *full
      - *d9
      - *d10
    report:
      title: "Exp-5 (Figures 10 and 15): the upper-bound graphs as θ grows"
      published: tspg/exp5-span.csv
      rows: [dataset, queries.span]
      columns:
        - {title: QuickUBG, value: phases.QuickUBG.seconds, paper: quick_seconds}
        - {title: TightUBG, value: phases.TightUBG.seconds, paper: tight_seconds}
        - {title: Quick ratio, value: metrics.quick_percent.mean, unit: "%", axis: Ratio}
        - title: Tight ratio
          value: metrics.tight_percent.mean
          paper: tight
          unit: "%"
          axis: Ratio
      plot: {kind: lines, panels: dataset}

  - name: tspg-exp6
    options: {time-unit: 1d}
    datasets: *sweeps
    methods:
      - tspg-vug
      - {name: enumeration, method: tspg-vug, options: {enumerate: true}}
    report:
      title: "Exp-6 (Figures 11 and 16): EEV against enumeration on the tight graph"
      published: tspg/exp6.csv
      rows: [dataset, queries.span]
      columns:
        - title: Enumeration
          value: phases.enumeration.seconds[method=enumeration]
          paper: enumeration_seconds
        - title: EEV
          value: phases.EEV.seconds[method=tspg-vug]
          paper: eev_seconds
      plot: {kind: lines, panels: dataset, log: y}

  - name: tspg-exp7
    repeats: 1
    options: {time-unit: 1d, count-paths: true}
    datasets: *sweeps
    methods: [tspg-vug]
    report:
      title: "Exp-7 (Figures 12 and 17): paths against edges"
      note: >-
        The paper gives single answers: on D1, 659 edges that hold over 3 million paths, and on D10
        at θ = 25, 3,442 edges that hold over 1.1 billion.
      rows: [dataset, queries.span]
      columns:
        - {title: Mean edges, value: mean(answer.edges), axis: Count}
        - {title: Mean paths, value: mean(answer.paths), axis: Count}
        - {title: Most edges, value: max(answer.edges), axis: Count}
        - {title: Most paths, value: max(answer.paths), axis: Count}
      plot: {kind: lines, panels: dataset, log: y}

  - name: tspg-exp8
    repeats: 1
    options: {list: true}
    methods: [tspg-vug]
    datasets:
      - name: sfmta
        options: {source: Silver Ave, target: 30th St, begin: "09:20:00", end: "09:30:00"}
      - name: bart
        options:
          date: "2015-10-07"
          source: Downtown Berkeley
          target: Lake Merritt
          begin: "09:00:00"
          end: "09:30:00"
    report:
      - title: "Exp-8 (Figure 13): a transit query"
        note: >-
          The paper asks for the ways from Silver Ave to 30th St between 9:20 and 9:30, in an
          edition of SFMTA's timetable that it does not name. Beside it is a like query of our own
          on BART, from Downtown Berkeley to Lake Merritt between 9:00 and 9:30.
        published: tspg/exp8.csv
        rows: [dataset]
        columns: [{title: Edges, value: count(answer.row), paper: edges}]
      - caption: The answer on BART, with each hop's departure.
        where: {dataset: bart}
        rows: [answer.source, answer.target, answer.time]
        plot: {kind: edges}
