// Takes the reads of captured data, such as a model's weights, out of a loop in which none of the user's code runs.
import type { Block } from "../code/block.js";
import type { Emitter } from "../emitter.js";
import { Mirror } from "../support/mirror.js";
import type { Code, Value } from "../values.js";
import { capturedValue, seenProperty } from "./outside.js";

export class MirroredReads {
  private readonly mirror = new Mirror();
  private readonly start: Block;
  /** The places after a call of the general path. */
  private readonly resumptions: Block[] = [];
  private numbers: string | undefined;

  constructor(private readonly out: Emitter) {
    this.start = out.block.open();
  }

  get isUsed(): boolean {
    return !this.mirror.isEmpty;
  }

  /** Undefined if the property has to be read for each row. */
  read(object: Code, key: string | number, hint: string): Value | undefined {
    const { out, mirror } = this;
    // The loop would only have to be written again without it.
    if (out.runsUserCode) return undefined;
    const { fallback, facts } = out.state;
    const holder = object.seen?.certain ? object.seen.value : undefined;
    const seen = seenProperty(object, key);
    const isMirrored = typeof seen?.value === "number" || (typeof seen?.value === "object" && seen.value !== null);
    if (!fallback || typeof holder !== "object" || holder === null || !seen || !isMirrored) return undefined;
    const place = mirror.add(holder, key, seen.value);
    if (place === undefined) return undefined;
    if (facts.get(mirror) !== fallback) out.guard(`${out.import(mirror, "mirror")}.holds`);
    facts.set(mirror, fallback);
    if (typeof seen.value !== "number") return capturedValue(out, seen.value, hint);
    this.numbers ??= out.names.permanent("captured");
    return { ...out.declare("number", `${this.numbers}[${place}]`, hint), seen };
  }

  afterGeneralPath(): void {
    this.resumptions.push(this.out.block.open());
  }

  finish(): void {
    if (!this.isUsed) return;
    const name = this.out.import(this.mirror, "mirror");
    for (const block of [this.start, ...this.resumptions]) block.nodes.push({ is: "line", text: `${name}.refresh();` });
    if (this.numbers) this.start.nodes.push({ is: "line", text: `const ${this.numbers} = ${name}.numbers;` });
  }
}
