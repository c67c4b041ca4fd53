import json
from operator import add

from peer import benchmark


def run(sc, events):
    return (
        sc.textFile(events)
        .map(json.loads)
        .filter(lambda event: event["type"] == "purchase")
        .map(lambda event: (event["user"]["country"], event["price"] * event["quantity"]))
        .reduceByKey(add)
        .collect()
    )


benchmark(run)
