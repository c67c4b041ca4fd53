// 2 million lines of "from to", among 200,000 pages, of which a few draw many links.
import { Random, writeLines } from "../harness/datasets.js";

export default function (path, scale) {
  const random = new Random(4);
  const pages = Math.ceil(200e3 * scale);
  // The first links make a ring, so that every page has a link in and a link out.
  writeLines(path, 10 * pages, (link) =>
    link < pages
      ? `${link} ${(link + 1) % pages}`
      : `${random.below(pages)} ${Math.floor(pages * random.uniform() ** 3)}`,
  );
}
