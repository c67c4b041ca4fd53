import { Context, type RDD } from "rddc";

interface Options { strict?: boolean; onError?: (line: string) => void }
function load(lines: RDD<string>, { strict = false, onError = () => {} }: Options = {}) {
  return lines.flatMap((line) => {
    try { return [JSON.parse(line) as object]; } catch (error) {
      if (strict) throw error;
      onError(line);
      return [];
    }
  });
}
const sc = new Context();
const good = sc.collectionAccumulator<string>();
const bad: string[] = [];
await load(sc.textFile("a"), { onError: (line) => good.add(line) }).count();
await load(sc.textFile("b"), { onError: (line) => bad.push(line) }).count(); // ! driver-mutation
if (bad.length) throw new Error(bad[0]);
