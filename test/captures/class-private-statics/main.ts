import type { Context } from "rddc";

class Registry {
  static #instance: Registry | undefined;
  static #names = ["zero"];
  static get shared() {
    return (Registry.#instance ??= new Registry());
  }
  static add(name: string) {
    this.#names.push(name);
  }
  static #pick(n: number) {
    return Registry.#names[n] ?? "?";
  }
  nameOf(n: number) {
    return Registry.#pick(n);
  }
}
Registry.add("one");
const { shared } = Registry;

export default (sc: Context) =>
  sc.parallelize([1, 2, 3, 4], 2).map((n) => [Registry.shared.nameOf(n), Registry.shared === shared]);
