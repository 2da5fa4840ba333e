/** Takes items until `enough` says so. `all` then gives every item, those taken included. */
export async function peek<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
  enough: (latest: Item) => boolean,
): Promise<{ head: Item[]; all: AsyncIterable<Item> }> {
  const rest = (async function* () {
    yield* items;
  })();
  const head: Item[] = [];
  for (let next = await rest.next(); !next.done; next = await rest.next()) {
    head.push(next.value);
    if (enough(next.value)) break;
  }
  async function* all(): AsyncIterable<Item> {
    yield* head;
    yield* rest;
  }
  return { head, all: all() };
}

/** For `peek`: enough once the items' sizes add up to `total`. */
export function totalling<Item>(total: number, size: (item: Item) => number) {
  let sum = 0;
  return (item: Item): boolean => (sum += size(item)) >= total;
}
