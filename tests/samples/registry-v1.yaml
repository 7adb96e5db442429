schema: 1
datasets:
  sample:
    file: sample.csv
    kind: graph
    url: http://127.0.0.1/sample.zip
    member: "*/sample.csv"
    citation: A sample of this format
    columns: source target time
    rows: 3
    vertices: 2
    papers: cycles
    options: {dedupe: true}
    note: Every key but sha256.
    synthetic: true
