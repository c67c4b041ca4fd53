from operator import add

from peer import benchmark


def shares(page):
    targets, rank = page
    share = rank / len(targets)
    return [(target, share) for target in targets]


def run(sc, path):
    links = sc.textFile(path).map(lambda line: tuple(map(int, line.split(" ")))).groupByKey().mapValues(list).cache()
    ranks = links.mapValues(lambda _: 1.0)
    for _ in range(10):
        ranks = links.join(ranks).values().flatMap(shares).reduceByKey(add).mapValues(lambda total: 0.15 + 0.85 * total)
    best = ranks.top(10, key=lambda pair: pair[1])
    links.unpersist()
    return best


benchmark(run)
