export type Items<Item> = AsyncIterable<Item> | Iterable<Item>;

/** Takes items until their sizes add up to `total`. `rest` gives the others, and `all` every one. */
export async function peek<Item>(items: Items<Item>, total: number, size: (item: Item) => number) {
  const rest = chain(items);
  const head: Item[] = [];
  for (let taken = 0, next; taken < total && !(next = await rest.next()).done;) {
    head.push(next.value);
    taken += size(next.value);
  }
  return { head, rest, all: chain(head, rest) };
}

export async function* chain<Item>(...parts: Items<Item>[]): AsyncGenerator<Item, void> {
  for (const part of parts) yield* part;
}
