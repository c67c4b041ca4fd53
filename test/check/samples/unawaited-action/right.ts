import { Context } from "rddc";

const sc = new Context();
await sc.range(0, 10).saveAsTextFile("numbers");
await sc.stop();
