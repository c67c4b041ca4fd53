"""PySpark's answers to the pipelines of oracle.ts."""

import json
import sys
from operator import add

from pyspark import SparkContext


def joined(absent_left, absent_right):
    return lambda p: (absent_left if p[0] is None else p[0]) + 2 * (absent_right if p[1] is None else p[1])


STEPS = {
    "map": lambda rdd, _, n: rdd.map(lambda p: ((p[0] + p[1]) % (n + 3), p[1])),
    "filter": lambda rdd, _, n: rdd.filter(lambda p: p[1] % (n + 1) != 0),
    "flatMapValues": lambda rdd, _, n: rdd.flatMapValues(lambda v: [v, v + n]),
    "union": lambda rdd, other, n: rdd.union(other),
    "distinct": lambda rdd, _, n: rdd.distinct(n),
    "repartition": lambda rdd, _, n: rdd.repartition(n),
    "coalesce": lambda rdd, _, n: rdd.coalesce(n),
    "cache": lambda rdd, _, n: rdd.cache(),
    "intersection": lambda rdd, other, n: rdd.intersection(other),
    "subtract": lambda rdd, other, n: rdd.subtract(other),
    "subtractByKey": lambda rdd, other, n: rdd.subtractByKey(other),
    "cartesian": lambda rdd, other, n: rdd.cartesian(other.coalesce(1)).map(lambda p: (p[0][0], p[1][1])),
    "reduceByKey": lambda rdd, _, n: rdd.reduceByKey(add, n),
    "foldByKey": lambda rdd, _, n: rdd.foldByKey(0, max, n),
    "aggregateByKey": lambda rdd, _, n: rdd.aggregateByKey(0, lambda a, v: a + v % 7, add),
    "groupByKey": lambda rdd, _, n: rdd.groupByKey(n).mapValues(lambda vs: sum(vs) + len(vs)),
    "join": lambda rdd, other, n: rdd.join(other, n).mapValues(joined(None, None)),
    "leftOuterJoin": lambda rdd, other, n: rdd.leftOuterJoin(other, n).mapValues(joined(None, 99)),
    "rightOuterJoin": lambda rdd, other, n: rdd.rightOuterJoin(other, n).mapValues(joined(99, None)),
    "fullOuterJoin": lambda rdd, other, n: rdd.fullOuterJoin(other, n).mapValues(joined(99, 98)),
    "cogroup": lambda rdd, other, n: rdd.cogroup(other, n).mapValues(lambda p: sum(p[0]) + len(p[1])),
    "rank": lambda rdd, _, n: rdd.sortBy(lambda p: p, False, n).zipWithIndex().map(lambda p: (p[0][0], p[1])),
}


def answer(sc, pipeline):
    def pairs(rows, partitions):
        return sc.parallelize([tuple(row) for row in rows], partitions)

    rdd = pairs(pipeline["rows"], pipeline["n"])
    for step in pipeline["steps"]:
        rdd = STEPS[step["name"]](rdd, pairs(step["other"], step["n"]), step["n"])
    return {"rows": sorted(rdd.collect()), "sum": rdd.values().sum(), "top": rdd.top(3)}


with SparkContext() as context, open(sys.argv[1]) as questions, open(sys.argv[2], "w") as answers:
    context.setLogLevel("ERROR")
    json.dump([answer(context, pipeline) for pipeline in json.load(questions)], answers)
