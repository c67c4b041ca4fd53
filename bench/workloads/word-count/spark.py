from operator import add

from peer import benchmark


def run(sc, dictionary):
    pairs = sc.textFile(dictionary).flatMap(lambda line: [(word, 1) for word in line.split(" ") if word])
    return pairs.reduceByKey(add).top(10, key=lambda pair: pair[1])


benchmark(run)
