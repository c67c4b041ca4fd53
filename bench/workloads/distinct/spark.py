from peer import benchmark


def run(sc, visitors):
    return [[sc.textFile(visitors).distinct().count()]]


benchmark(run)
