import type { Warning } from "../plan/events.js";

/** Prints each distinct warning once. Those with a count are added up, and printed by `flush`. */
export class WarningLog {
  readonly #seen = new Map<string, Warning>();

  add(warning: Warning): void {
    const key = `${warning.code} ${warning.message}`;
    const earlier = this.#seen.get(key);
    if (warning.count !== undefined) this.#seen.set(key, { ...warning, count: warning.count + (earlier?.count ?? 0) });
    else if (!earlier) this.#seen.set(key, print(warning));
  }

  flush(): void {
    for (const warning of this.#seen.values()) if (warning.count !== undefined) print(warning);
    this.#seen.clear();
  }
}

function print(warning: Warning): Warning {
  const total = warning.count === undefined ? "" : ` (${warning.count} in all)`;
  process.stderr.write(`rddc: warning: ${warning.message}${total} [${warning.code}]\n`);
  return warning;
}
