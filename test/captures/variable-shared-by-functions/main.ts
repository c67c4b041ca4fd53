import type { Context } from "rddc";

function makeStack() {
  let top = 0;
  return { set: (n: number) => void (top = n), get: () => top };
}
const [a, b] = [makeStack(), makeStack()];
// rddc-ignore driver-mutation

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => {
    a.set(n);
    b.set(-n);
    return [a.get(), b.get()];
  });
