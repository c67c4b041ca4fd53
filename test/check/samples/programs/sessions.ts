import { Context } from "rddc";

const GAP = 1800;
const EMPTY: readonly number[] = [];
const sessions = new Context().jsonFile<{ user: string; at: number }>("in").groupBy((e) => e.user).flatMapValues((events) => {
  events.sort((a, b) => a.at - b.at);
  const out: { start: number; times: number[] }[] = [];
  let current: (typeof out)[number] | undefined;
  for (const { at } of events) {
    if (!current || at - current.start > GAP) out.push((current = { start: at, times: [...EMPTY] }));
    current.times.push(at);
  }
  return out;
});
console.log(await sessions.count(), EMPTY);
