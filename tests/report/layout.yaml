report:
  title: An example
  labels: {made: Mail again, quick: Quick}
  claims:
    - {claim: Twice as fast, from: laid-out, each: [dataset, size], holds: value >= 2,
       value: "solve_seconds[method=slow] / solve_seconds[method=quick]"}
    - {claim: Ten times as fast, from: laid-out, each: [dataset, size], holds: value >= 10,
       value: "solve_seconds[method=slow] / solve_seconds[method=quick]"}
    - {claim: Up to ten times, from: laid-out, each: [dataset, size], holds: value >= 10, for: any,
       value: "solve_seconds[method=slow] / solve_seconds[method=quick]"}
    - {claim: Mostly ten times, from: laid-out, each: [dataset, size], holds: value >= 10, for: most,
       value: "solve_seconds[method=slow] / solve_seconds[method=quick]"}
    - {claim: Fast on secrets, from: laid-out, where: {dataset: secret}, holds: value < 1, paper: 0.5,
       value: "solve_seconds[method=quick]"}
experiments:
  - name: laid-out
    report:
      - title: Times
        published: published.csv
        rows: [dataset, size]
        columns:
          - {title: Slow, where: {method: slow}, value: solve_seconds, paper: slow_minutes * 60}
          - title: Speed-up
            value: solve_seconds[method=slow] / solve_seconds[method=quick]
            plot: false
          - {title: Steps, where: {method: quick}, value: counters.steps, paper: steps,
             holds: value == paper, plot: false}
        plot: {kind: lines, panels: dataset, log: xy, paper: true}
      - rows: [answer.length]
        where: {dataset: mail, method: quick, size: 10}
        columns: {title: Cycles, value: answer.cycles}
        plot: {kind: histogram}
      - rows: [answer.source, answer.target, answer.time]
        where: {dataset: mail, method: quick, size: 100}
        plot: {kind: edges}
