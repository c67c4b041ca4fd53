/** What `map` holds for `key`, made on first use. */
export function remember<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as V;
}

/** Deeper chains of helpers than this are not followed, as they would overflow the stack. */
const MAX_NESTING = 200;

/** Answers questions whose answers depend on each other. One that depends on itself meets `fallback` there. */
export class Recursion {
  private nesting = 0;

  solve<K, V>(answers: Map<K, V>, key: K, fallback: V, answer: () => V): V {
    if (answers.has(key)) return answers.get(key) as V;
    if (this.nesting >= MAX_NESTING) return fallback;
    answers.set(key, fallback);
    this.nesting++;
    const found = answer();
    this.nesting--;
    answers.set(key, found);
    return found;
  }
}
