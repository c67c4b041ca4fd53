// Asks several questions of a web server's log, which is parsed once and cached.
import { Context } from "rddc";

const [path = `${import.meta.dirname}/data/access.log`] = process.argv.slice(2);
const COMMON_LOG_FORMAT = /^(\S+) \S+ \S+ \[.*?\] "\S+ (\S+).*?" (\d{3}) (\d+|-)/;

const sc = new Context();
const malformed = sc.longAccumulator("malformed lines");

function parse(line: string) {
  const match = COMMON_LOG_FORMAT.exec(line);
  if (!match) malformed.add(1);
  return match && { client: match[1], page: match[2], status: Number(match[3]), bytes: Number(match[4]) || 0 };
}

const requests = sc
  .textFile(path)
  .map(parse)
  .filter((request) => request !== null)
  .cache();

// Actions start at once, so these three run side by side.
const [sizes, clients, missing] = await Promise.all([
  requests.map((request) => request.bytes).stats(),
  requests
    .map((request) => request.client)
    .distinct()
    .count(),
  requests
    .filter((request) => request.status === 404)
    .map((request) => [request.page, 1])
    .reduceByKey((a, b) => a + b)
    .top(3, (a, b) => a[1] - b[1]),
]);

console.log(`${sizes.count} requests from ${clients} clients, and ${malformed.value} malformed lines`);
console.log(`${sizes.sum} bytes sent, at most ${sizes.max} at once`);
for (const [page, count] of missing) console.log(`not found ${count} times: ${page}`);
