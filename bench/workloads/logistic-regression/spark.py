from math import exp
from operator import add, mul

from peer import benchmark


def parse(line):
    label, *features = map(float, line.split(","))
    return label, features


def run(sc, path):
    examples = sc.textFile(path).map(parse).cache()
    count = examples.count()
    weights = [0.0] * 10

    def add_gradient(gradient, example):
        label, features = example
        error = 1 / (1 + exp(-sum(map(mul, weights, features)))) - label
        return [total + error * x for total, x in zip(gradient, features)]

    for _ in range(10):
        gradient = examples.aggregate([0.0] * 10, add_gradient, lambda a, b: list(map(add, a, b)))
        weights = [weight - slope / count for weight, slope in zip(weights, gradient)]
    examples.unpersist()
    return [weights]


benchmark(run)
