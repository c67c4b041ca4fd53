import { Context } from "rddc";

const sc = new Context();
sc.range(0, 10).saveAsTextFile("numbers"); // reported
await sc.stop();
