/** Some Node releases refuse a Map of more entries than this. */
const MAX_MAP_SIZE = 2 ** 23 - 1;

/** Numbers objects in order of first appearance, however many there are. */
export class ObjectIds {
  size: number = 0;
  private readonly maps = [new Map<object, number>()];

  get(object: object): number | undefined {
    for (const map of this.maps) {
      const id = map.get(object);
      if (id !== undefined) return id;
    }
    return undefined;
  }

  add(object: object): void {
    if (this.maps[0].size === MAX_MAP_SIZE) this.maps.unshift(new Map());
    this.maps[0].set(object, this.size++);
  }
}
