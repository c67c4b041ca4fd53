"""PySpark's side of the protocol in harness/peer-process.js."""

import json
import sys

from pyspark import SparkContext


def benchmark(workload):
    with SparkContext() as sc:
        sc.setLogLevel("ERROR")
        for line in sys.stdin:
            rows = workload(sc, *line.rstrip("\n").split("\t"))
            print("rows", json.dumps(rows or []), flush=True)
