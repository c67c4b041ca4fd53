function scaled(sc) {
  return sc.parallelize([1, 2, 3, 4], 2).map((n) => n * arguments[1] + arguments.length);
}

export default (sc) => scaled(sc, 5);
