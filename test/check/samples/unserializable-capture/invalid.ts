import { createWriteStream } from "node:fs";
import { open } from "node:fs/promises";
import { connect } from "node:net";
import { numbers, sc } from "../setup.js";

function* naturals() {
  yield 1;
}
class Logger {
  private out = createWriteStream("log");
  write(x: number) {
    this.out.write(`${x}`);
  }
}
const socket = connect(1);
const file = await open("file");
const weak = new WeakMap<object, number>();
const ids = naturals();
const keys = new Map<number, number>().keys();
const total = numbers.sum();
const services = { name: "a", out: createWriteStream("out") };
const pending = [Promise.resolve(1)];
const logger = new Logger();
const send = (x: number) => socket.write(`${x}`); // reported
await numbers.foreach(async (x) => {
  send(x);
  await file.write(""); // reported
  weak.get({}); // reported
  ids.next(); // reported
  console.log(...keys); // reported
  await total; // reported
  services.out.write(""); // reported
  console.log(services); // reported
  await pending[x]; // reported
  logger.write(x); // reported
});
sc.broadcast(socket); // reported
