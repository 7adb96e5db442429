# shellcheck shell=bash
# Run folders with chosen figures, which pin down verdicts without a timed test.

# folder DIR [MANIFEST_JSON]: the second argument is merged into a plain manifest.
folder() {
    mkdir -p "$1"
    jq -n --argjson more "${2:-null}" '{schema: 1, name: "made", commit: "", cells: [],
        machine: {id: "m1", hostname: "one", cpu: "Processor 1"}} * ($more // {})' >"$1/manifest.json"
}

# runs DIR METHOD 'SECONDS...' [RECORD_JSON]: a record for each time, with the JSON merged in.
runs() {
    jq -nc --arg method "$2" --arg times "$3" --argjson more "${4:-null}" '
        $times | split(" ") | to_entries[] | (.value | tonumber) as $seconds |
        {schema: 1, experiment: "e", dataset: "d", method: $method, options: {}, threads: 1,
         repeat: (.key + 1), host: "h", status: "ok", digest: "aa", solve_seconds: $seconds,
         wall_seconds: ($seconds + 1), peak_rss_bytes: 50000000, counters: {steps: 1000},
         inputs: {graph: "g1"}, phases: {index: {seconds: 0.5}, search: {seconds: ($seconds - 0.5)}}}
        * ($more // {})' >>"$1/runs.jsonl"
}
