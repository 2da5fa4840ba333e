// Break labels switch between draws, and draws differ in how many breaks they have. These
// functions find the events that most draws share, and say which break of each draw is which.

/** A stretch of rows in which many draws have a break. */
interface Cluster {
  centre: number;
  /** Half the length of its core. */
  width: number;
  /** A break further from the centre than this is another event. */
  reach: number;
}

/** A cluster's core is the shortest stretch in which this share of the draws have a break. */
const CORE_SHARE = 0.35;
/** Clusters are found on about this many draws. */
const SCOUTS = 500;

/**
 * Takes each draw's break rows, ascending. For each event, in order of row, gives the index of its
 * break within each draw, or −1 where the draw lacks it.
 */
export function alignBreaks(draws: readonly (readonly number[])[], rows: number): Int32Array[] {
  const stride = Math.ceil(draws.length / SCOUTS);
  const unclaimed = draws.filter((_, i) => i % stride === 0).map((breaks) => [...breaks]);
  const clusters: Cluster[] = [];
  for (let core = shortestCore(unclaimed); core; core = shortestCore(unclaimed)) {
    const width = (core.to - core.from + 1) / 2;
    const cluster = {
      centre: (core.from + core.to) / 2,
      width,
      reach: Math.max(12 * width, 0.04 * rows),
    };
    for (const breaks of unclaimed) claimNearest(breaks, cluster);
    clusters.push(cluster);
  }
  clusters.sort((a, b) => a.centre - b.centre);

  const events = clusters.map(() => new Int32Array(draws.length).fill(-1));
  const table = new Float64Array(
    (clusters.length + 1) * (1 + draws.reduce((most, { length }) => Math.max(most, length), 0)),
  );
  draws.forEach((breaks, draw) => {
    match(breaks, clusters, table, (event, index) => (events[event][draw] = index));
  });
  return events;
}

function shortestCore(draws: number[][]): { from: number; to: number } | undefined {
  const points = draws.flatMap((breaks, draw) => breaks.map((row) => ({ row, draw })));
  points.sort((a, b) => a.row - b.row);
  const needed = Math.ceil(CORE_SHARE * draws.length);
  const inside = new Int32Array(draws.length);
  let best: { from: number; to: number } | undefined;
  for (let left = 0, right = 0, covered = 0; right < points.length; right++) {
    if (inside[points[right].draw]++ === 0) covered++;
    for (; covered >= needed; left++) {
      const [from, to] = [points[left].row, points[right].row];
      if (!best || to - from < best.to - best.from) best = { from, to };
      if (--inside[points[left].draw] === 0) covered--;
    }
  }
  return best;
}

function claimNearest(breaks: number[], { centre, reach }: Cluster): void {
  const distances = breaks.map((row) => Math.abs(row - centre));
  const least = Math.min(...distances);
  if (least < reach) breaks.splice(distances.indexOf(least), 1);
}

/** The log ratio of a Cauchy density at the row to that at the cluster's reach. */
function affinity(row: number, { centre, width, reach }: Cluster): number {
  return Math.log((width ** 2 + reach ** 2) / (width ** 2 + (row - centre) ** 2));
}

/** The order-keeping pairing of breaks with clusters that has the most affinity. */
function match(
  breaks: readonly number[],
  clusters: readonly Cluster[],
  best: Float64Array,
  pair: (cluster: number, index: number) => void,
): void {
  const across = clusters.length + 1;
  for (let i = 1; i <= breaks.length; i++) {
    for (let c = 1, at = i * across + 1; c < across; c++, at++) {
      const paired = best[at - across - 1] + affinity(breaks[i - 1], clusters[c - 1]);
      best[at] = Math.max(paired, best[at - 1], best[at - across]);
    }
  }
  for (let i = breaks.length, c = clusters.length; i > 0 && c > 0;) {
    const at = i * across + c;
    if (best[at] === best[at - 1]) c--;
    else if (best[at] === best[at - across]) i--;
    else pair(--c, --i);
  }
}
