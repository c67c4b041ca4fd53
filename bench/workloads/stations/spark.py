from peer import benchmark


def parse(line):
    station, value = line.split(";")
    return station, float(value)


def add(summary, value):
    if value < summary[0]:
        summary[0] = value
    if value > summary[1]:
        summary[1] = value
    summary[2] += value
    summary[3] += 1
    return summary


def merge(a, b):
    return [min(a[0], b[0]), max(a[1], b[1]), a[2] + b[2], a[3] + b[3]]


def run(sc, measurements):
    summaries = sc.textFile(measurements).map(parse).combineByKey(lambda value: [value, value, value, 1], add, merge)
    return [[station, least, total / count, most] for station, (least, most, total, count) in summaries.collect()]


benchmark(run)
