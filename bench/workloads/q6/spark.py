from peer import benchmark


def run(sc, lineitem):
    revenue = (
        sc.textFile(lineitem)
        .map(lambda line: line.split("|"))
        .filter(lambda f: "1994-01-01" <= f[10] < "1995-01-01" and 0.05 <= float(f[6]) <= 0.07 and float(f[4]) < 24)
        .map(lambda f: float(f[5]) * float(f[6]))
        .sum()
    )
    return [[revenue]]


benchmark(run)
