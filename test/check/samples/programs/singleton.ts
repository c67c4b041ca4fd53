import { Context } from "rddc";

class Metrics {
  private static instance: Metrics;
  private counters: Record<string, number> = {};
  static get() {
    return (Metrics.instance ??= new Metrics()); // ! task-local-state
  }
  increment(name: string) { this.counters[name] = (this.counters[name] ?? 0) + 1; }
  dump() { return this.counters; }
}
namespace Ids {
  let last = 0;
  export const next = () => ++last; // ! driver-mutation
}
const rows = new Context().textFile("in");
await rows.foreach(() => {
  const metrics = Metrics.get();
  metrics.increment("rows"); // ! driver-mutation
});
console.log(Ids.next(), await rows.map((row) => [Ids.next(), row]).collect(), Metrics.get().dump());
