from math import dist
from operator import add

from peer import benchmark


def run(sc, path):
    points = sc.textFile(path).map(lambda line: tuple(map(float, line.split(",")[1:]))).cache()
    centres = points.take(8)

    def assign(point):
        distances = [dist(point, centre) for centre in centres]
        return distances.index(min(distances)), (point, 1)

    for _ in range(10):
        clusters = points.map(assign).reduceByKey(lambda a, b: (tuple(map(add, a[0], b[0])), a[1] + b[1]))
        for index, (total, count) in clusters.collect():
            centres[index] = tuple(x / count for x in total)
    points.unpersist()
    return centres


benchmark(run)
