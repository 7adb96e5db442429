# A run folder with made-up times, so that tests know every figure: the manifest, then the records.
# $name is a data set, a method, a phase and a counter in the experiment "plain".
def cell(experiment; dataset; method; size; status; seconds):
  {experiment: experiment, dataset: dataset, method: method, options: {size: size}, threads: 1,
   repeats: 3, timeout_seconds: 60, host: "here", status: status, seconds: seconds,
   synthetic: (dataset == "made"), gap: (if status == "skipped" then "not public" else null end),
   shown_command: "\(method) \(dataset) --size \(size)"};

[cell("laid-out"; "mail"; "slow"; "10"; "ok"; 9),
 cell("laid-out"; "mail"; "quick"; "10"; "ok"; 0.5),
 cell("laid-out"; "mail"; "slow"; "100"; "timeout"; null),
 cell("laid-out"; "mail"; "quick"; "100"; "ok"; 10),
 cell("laid-out"; "made"; "slow"; "10"; "ok"; 0.004),
 cell("laid-out"; "made"; "quick"; "10"; "ok"; 0.002),
 cell("laid-out"; "secret"; "slow"; "10"; "skipped"; null),
 cell("laid-out"; "secret"; "quick"; "10"; "skipped"; null),
 cell("plain"; $name; "slow"; "10"; "ok"; 8),
 cell("plain"; $name; $name; "10"; "ok"; 2),
 cell("plain"; $name; "faulty"; "10"; "wrong"; 0.001),
 cell("plain"; $name; "later"; "10"; "pending"; null)]
| [to_entries[] | .value + {id: "c\(.key)"}]
| {schema: 1, name: "example", created: "2025-01-31T12:00:00Z", cells: .,
   machine: {cpu: "Some processor"},
   configs: [{name: "layout"}],
   experiments: [{name: "laid-out", config: "layout"}, {name: "plain", config: "layout"}]},
  (.[] | select(.status != "pending") | . as $cell | [1, 0.5, 2] | to_entries[]
   | {schema: 1, cell: $cell.id, repeat: (.key + 1), status: $cell.status}
     + if $cell.seconds == null then {} else (.value * $cell.seconds) as $time
       | {solve_seconds: $time, wall_seconds: ($time + 1), load_seconds: 1,
          peak_rss_bytes: 3145728,
          phases: {first: {seconds: ($time / 4)}, ($name): {seconds: ($time * 3 / 4)}},
          counters: {steps: 1234, ($name): 5}, queries: {seconds: [$time / 4, $time * 3 / 4]}} end)
