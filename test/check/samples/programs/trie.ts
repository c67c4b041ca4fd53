import { Context } from "rddc";

class Node { children = new Map<string, Node>(); hits = 0; end = false }
class Trie {
  root = new Node();
  insert(word: string) {
    let node = this.root;
    for (const c of word) {
      if (!node.children.has(c)) node.children.set(c, new Node());
      node = node.children.get(c)!;
    }
    node.end = true;
  }
  find(word: string) {
    let node: Node | undefined = this.root;
    for (const c of word) node = node?.children.get(c);
    return node;
  }
  words(node = this.root, prefix = "", out: string[] = []): string[] {
    if (node.end) out.push(prefix);
    for (const [c, child] of node.children) this.words(child, prefix + c, out);
    return out;
  }
}
const sc = new Context();
const trie = new Trie();
trie.insert("a");
const shared = sc.broadcast(trie);
const words = sc.textFile("in");
console.log(await words.filter((w) => shared.value.find(w)?.end).count());
console.log(await words.flatMap(() => shared.value.words().sort()).count());
await words.foreach((w) => shared.value.insert(w)); // ! broadcast-mutation
await words.foreach((w) => shared.value.find(w)!.hits++); // ! broadcast-mutation
