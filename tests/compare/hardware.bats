#!/usr/bin/env bats
load ../support/common
load folders

@test "the report sets machines side by side, with ratios, scaling, counters and limits" {
    folder a
    folder b '{"machine": {"hostname": "two", "cpu": "Processor 2", "calibration": {
        "memory_latency_seconds": 1e-7,
        "memory_bytes_per_second": {"one_thread": 3.6e9, "all_threads": 4e9},
        "multiplications_per_second": {"one_thread": 1e9, "all_threads": 2e9}}}}'
    runs a x '1 1'
    runs b x '2 2' '{"graph": {"edges": 1000000}, "counters": {"multiplications": 1.5e9},
        "events": {"PAPI_TOT_INS": 3e9, "PAPI_TOT_CYC": 2e9, "PAPI_L3_TCM": 9e6}}'
    runs a y '1 1'
    runs b y '8 8'
    runs b y '5 5' '{"threads": 2}'
    runs a other-data 1
    runs b other-data 99 '{"inputs": {"graph": "g2"}}'
    runs a other-answer 1
    runs b other-answer 99 '{"digest": "bb"}'
    runs a late 1
    runs b late 99 '{"status": "timeout"}'
    tgbench report a b --out report
    local page
    page=$(<report/report.md)
    contains "$page" '| processor | Processor 1 | Processor 2 |'
    contains "$page" '| e/d/y | 1.00 s | 8.00 s | 8.00× |'
    contains "$page" '| geometric mean of 2 |  |  | 4.00× |'
    contains "$page" '| 99.0 s | other data |'
    contains "$page" '| 99.0 s | other answer |'
    contains "$page" '| e/d/y | two | 2 | 5.00 s | 1.60× | 80.0% |'
    contains "$page" '| e/d/x | two | 1.50 | – | 3 | – | – | exact |'
    contains "$page" '| e/d/x | two | 2.00 s | 200 | 20 | 8.00% | 75.0% |'
    contains "$page" 'one has no calibration'
    contains "$page" 'one counted no instructions'
}

@test "the calibration measures every rate, or says why not" {
    TGBENCH_CALIBRATE=1 tgbench calibrate --json --isa portable | jq -e '
        .isa == "portable" and .memory_latency_seconds > 1e-9 and
        ([.memory_bytes_per_second[], .multiplications_per_second[]] | length == 4 and min > 0)'
    TGBENCH_CALIBRATE=0 run -3 tgbench calibrate
    contains "$output" 'TGBENCH_CALIBRATE is 0'
}
