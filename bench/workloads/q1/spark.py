from peer import benchmark


def measures(f):
    price, discount = float(f[5]), float(f[6])
    discounted = price * (1 - discount)
    return (f[8], f[9]), (float(f[4]), price, discounted, discounted * (1 + float(f[7])), discount, 1)


def run(sc, lineitem):
    groups = (
        sc.textFile(lineitem)
        .map(lambda line: line.split("|"))
        .filter(lambda f: f[10] <= "1998-09-02")
        .map(measures)
        .reduceByKey(lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]))
    )
    return [[*key, *s[:4], s[0] / s[5], s[1] / s[5], s[4] / s[5], s[5]] for key, s in groups.collect()]


benchmark(run)
