import { Context } from "rddc";

const scratch = new DataView(new ArrayBuffer(8));
const bits = (x: number) => (scratch.setFloat64(0, x), scratch.getUint32(0)); // ! task-local-state
const decoder = new TextDecoder();
const when = new Date(0);
const url = new URL("https://example.com/");
const numbers = new Context().range(9);
await numbers.map(bits).count();
await numbers.foreach((x) => {
  decoder.decode(Uint8Array.of(x));
  new Date(when).setDate(x);
  new URL(url).searchParams.set("x", `${x}`);
  url.searchParams.set("x", `${x}`); // ! driver-mutation
});
console.log(when, url.href);
