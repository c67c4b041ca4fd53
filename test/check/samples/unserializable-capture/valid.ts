import { createHash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { connect, type Socket } from "node:net";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { z } from "zod";
import { numbers, sc, show } from "../setup.js";

function* naturals() {
  yield 1;
}
class Client {
  socket = connect(1);
  send() {
    this.socket.write("");
  }
}
sc.registerClass(Client, { encode: () => 0, decode: () => new Client() });
const client = new Client();
const schema = z.object({ n: z.number() });
const money = new Intl.NumberFormat("en");
const compress = promisify(gzip);
const socket = sc.perExecutor(() => connect(1));
const services = { name: "a", out: createWriteStream("out") };
const total = await numbers.sum();
const items: Iterable<number> = [1];
const options: { socket?: Socket } = {};
const plain = { date: new Date(), url: new URL("file:///"), pattern: /a/, bytes: Buffer.alloc(1) };
await numbers.foreach(async (x) => {
  client.send(); // fine
  schema.parse({ n: x }); // fine
  money.format(x); // fine
  await compress(""); // fine
  socket.value.write(""); // fine
  console.log(services.name); // fine
  console.log(total, ...items); // fine
  console.log(options, plain); // fine
  options.socket?.write(""); // fine
  naturals().next(); // fine
  createHash("md5").update(""); // fine
  process.stdout.write(""); // fine
});
show(sc.parallelize(naturals())); // fine
