import { numbers, show } from "../setup.js";

function remember(map, key) {
  map.set(key, true);
}
function lookUp(map, key) {
  return map.get(key);
}
const seen = new Map();
const parsed = JSON.parse("{}");
await numbers.foreach((x) => remember(seen, x)); // reported
await numbers.foreach((x) => {
  parsed.rows.push(x); // reported
  lookUp(seen, x); // fine
  parsed.client.set(x, 1); // fine
  remember(new Map(seen), x); // fine
});
show(seen, parsed);

const collected = [0];
await numbers.foreach(collected.push.bind(collected)); // reported
show(await numbers.filter(collected.includes.bind(collected)).count()); // fine
