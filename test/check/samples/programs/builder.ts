import { Context } from "rddc";

class Query {
  constructor(private parts: string[] = []) {}
  add(part: string) { return new Query([...this.parts, part]); }
  push(part: string) { return this.add(part); }
  sort() { return new Query(this.parts.toSorted()); }
}
class Tokens {
  constructor(private rest: string[]) {}
  next() { const [first] = this.rest; this.rest = this.rest.slice(1); this.rest.reverse(); return first; }
}
function tag(row: { tags: string[] }) {
  row.tags = [...row.tags];
  row.tags.push("x");
}
const base = new Query();
const template = { tags: ["a"] };
await new Context().textFile("in").foreach((row) => {
  base.add(row).push(row).sort();
  new Tokens(template.tags).next();
  tag({ ...template });
});
console.log(base, template);
