from operator import add

from peer import benchmark


def run(sc, lineitem, orders):
    def table(path):
        return sc.textFile(path).map(lambda line: line.split("|"))

    revenues = table(lineitem).map(lambda f: (int(f[0]), float(f[5]) * (1 - float(f[6]))))
    priorities = table(orders).map(lambda f: (int(f[0]), f[5]))
    return revenues.join(priorities).map(lambda pair: (pair[1][1], pair[1][0])).reduceByKey(add).collect()


benchmark(run)
