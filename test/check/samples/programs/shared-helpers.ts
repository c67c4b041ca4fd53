// Helpers that keep state, and that the driver calls too.
import { numbers, show, words } from "../setup.js";

class Parser {
  private text = "";
  private pos = 0;
  private readonly stack: string[] = [];
  parse(text: string) {
    this.reset(text);
    while (this.pos < this.text.length) this.stack.push(this.next());
    return this.stack.join();
  }
  private reset(text: string) {
    this.text = text;
    this.pos = 0;
    this.stack.length = 0;
  }
  private next() {
    return this.text[this.pos++];
  }
  get consumed() {
    return this.pos;
  }
}
const parser = new Parser();
show(await words.map((word) => parser.parse(word)).collect(), parser.parse("ab")); // ! task-local-state

class Scanner {
  private pos = 0;
  scan(text: string) {
    for (this.pos = 0; text[this.pos] === " "; ) this.pos++;
    return this.pos;
  }
  get stoppedAt() {
    return this.pos;
  }
}
const scanner = new Scanner();
show(await words.map((word) => scanner.scan(word)).collect(), scanner.stoppedAt); // ! driver-mutation

const view = new DataView(new ArrayBuffer(8));
function highBits(x: number) {
  view.setFloat64(0, x); // ! task-local-state
  return view.getUint32(0);
}
const row = new Int32Array(16);
function triangle(n: number) {
  for (let i = 0; i < row.length; i++) row[i] = i; // ! task-local-state
  for (let i = 1; i <= n; i++) row[i] += row[i - 1]; // ! task-local-state
  return row[n];
}
show(await numbers.map((n) => highBits(n) + triangle(n)).sum(), highBits(1), triangle(3));

const parent = [0, 0, 1, 2];
const find = (x: number): number => (parent[x] === x ? x : (parent[x] = find(parent[x]))); // ! task-local-state
class Groups {
  private readonly leader = new Map<string, string>();
  find(item: string) {
    if (!this.leader.has(item)) this.leader.set(item, item);
    let root = item;
    while (this.leader.get(root) !== root) root = this.leader.get(root)!;
    while (item !== root) {
      const next = this.leader.get(item)!;
      this.leader.set(item, root);
      item = next;
    }
    return root;
  }
  union(a: string, b: string) {
    this.leader.set(this.find(a), this.find(b));
  }
  get size() {
    return this.leader.size;
  }
}
const groups = new Groups();
groups.union("a", "b");
show(await numbers.map(find).collect(), find(2), parent.length);
show(await words.map((word) => groups.find(word)).collect(), groups.find("a")); // ! task-local-state
await words.foreach((word) => groups.union(word, "a")); // ! driver-mutation
show(groups.size);

let seed = 1;
const random = () => (seed = (seed * 16807) % 2147483647); // ! task-local-state
const noise = Array.from({ length: 3 }, () => random());
show(await numbers.map((n) => noise[n] + random()).collect());

// What these give depends on the calls so far.
let tickets = 0;
const nextTicket = () => ++tickets; // ! driver-mutation
let latest = 0;
function swap(n: number) {
  const before = latest;
  latest = n; // ! driver-mutation
  return before;
}
const sizes: Record<string, number> = {};
function note(word: string) {
  sizes[word] = word.length; // ! driver-mutation
  return Object.keys(sizes).length;
}
await words.foreach((word) => [nextTicket(), swap(1), note(word)]);
show(nextTicket(), swap(0), note(""));

let turns = 0;
const turn = () => turns++; // ! driver-mutation
for (let round = 0; round < 2; round++) {
  show(turn());
  await numbers.foreach(() => turn());
}

const start = { n: 0 };
show(start, numbers.map((x) => [x].reduce((sum) => ({ n: sum.n + 1 }), start).n++));
