import type { Context } from "rddc";

function versioned<T extends new (...args: never[]) => object>(type: T, _context: ClassDecoratorContext) {
  return Object.assign(type, { version: 2 });
}
@versioned
class Record {
  accessor label = "record";
  static of(n: number) {
    return `${new Record().label} ${n} ${Object.entries(Record)}`;
  }
}

export default (sc: Context) => sc.parallelize([1, 2, 3, 4], 2).map(Record.of);
