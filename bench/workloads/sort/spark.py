from peer import benchmark


def run(sc, records, output):
    sc.textFile(records).sortBy(lambda line: int(line.split(",")[0])).saveAsTextFile(output)


benchmark(run)
