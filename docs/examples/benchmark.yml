# A workflow for GitHub Actions: copy it to .github/workflows/. See docs/regressions.md.
name: benchmark
on: pull_request
permissions:
  contents: read

defaults:
  run:
    shell: bash # which has pipefail, so that tee hides no failure

jobs:
  benchmark:
    runs-on: ubuntu-latest
    # The toolchain that made the baseline, so that instruction counts are judged too.
    container: debian:12
    timeout-minutes: 40
    steps:
      - name: Install the tools
        run: apt-get update && apt-get install -y git make gcc ca-certificates valgrind
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # HEAD is the merged pull request, and HEAD~ its base
      - name: Build
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          scripts/install-packages build
          make -j"$(nproc)"
      - name: Check work counters and instruction counts
        run: make -s gate GATE_FLAGS='--format markdown' | tee -a "$GITHUB_STEP_SUMMARY"
      - name: Time the pull request against its base
        if: ${{ !cancelled() }}
        run: |
          build/bin/tgbench ab HEAD~ HEAD configs/gate.yaml --out results/ab \
            --threshold 5 --budget 5m --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: runs
          path: results/ab
