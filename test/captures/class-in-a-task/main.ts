import type { Context } from "rddc";

class Base {
  greet() {
    return "hello";
  }
}

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    class Local extends Base {
      override greet() {
        return super.greet() + n;
      }
    }
    return [new Local().greet(), new Local() instanceof Base, new Base() instanceof Local];
  });
