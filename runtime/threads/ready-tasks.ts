/** A queue that can also be jumped, each in constant time. */
class Line<T> {
  /** The next to leave is last. */
  private front: T[] = [];
  private back: T[] = [];

  get length(): number {
    return this.front.length + this.back.length;
  }

  add(item: T, urgent: boolean): void {
    (urgent ? this.front : this.back).push(item);
  }

  take(): T | undefined {
    if (this.front.length === 0) [this.front, this.back] = [this.back.reverse(), this.front];
    return this.front.pop();
  }
}

/** The tasks of one job that could start now, by the slot that they would rather run in. */
export class ReadyTasks<T> {
  private readonly anywhere = new Line<T>();
  private readonly bySlot = new Map<number, Line<T>>();

  get hasPreferences(): boolean {
    return [...this.bySlot.values()].some((line) => line.length > 0);
  }

  add(task: T, slot: number | undefined, urgent: boolean): void {
    if (slot !== undefined && !this.bySlot.has(slot)) this.bySlot.set(slot, new Line());
    (slot === undefined ? this.anywhere : this.bySlot.get(slot))?.add(task, urgent);
  }

  /** Readers of stored partitions go first, so that a partition is read before more are made. */
  take(slot: number): T | undefined {
    return this.bySlot.get(slot)?.take() ?? this.anywhere.take();
  }

  /** A task from the slot that has the most waiting for it. */
  steal(): T | undefined {
    let longest = this.anywhere;
    for (const line of this.bySlot.values()) if (line.length > longest.length) longest = line;
    return longest.take();
  }
}
