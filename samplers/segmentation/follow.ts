import { exactBreaks, noLaws } from './draws.js';
import { ForwardTable } from './forward-table.js';
import { concludeSegmentation, type Segmentation } from './segment.js';
import { RegimeWeights, type Segments } from './segments.js';

/**
 * Carries a segmentation over to more or fewer rows of the same series. A row of its table depends
 * on no later row, so each new one costs O(n) segment evidences. The function takes the segments of
 * the rows wanted, and its result does not depend on earlier calls.
 * @plumbing
 */
export function followSegmentation(known: Segmentation): (segments: Segments) => Segmentation {
  const width = known.logEvidence.length - 1;
  let longest = known.forward;
  return (segments) => {
    const logs = new Float64Array(segments.rows * width).fill(-Infinity);
    logs.set(longest.subarray(0, logs.length));
    const table = new ForwardTable(logs, width);
    const weights = new RegimeWeights(segments);
    for (let row = 0; row < segments.rows && width > 0; row++) {
      if (row * width >= longest.length) {
        logs[row * width] = weights.first(row);
        const later = logs.subarray(row * width + 1, (row + 1) * width);
        if (width > 1) table.extend(0, weights.endingAt(row), later);
      }
      table.index(row);
    }
    if (logs.length > longest.length) longest = logs;
    return concludeSegmentation(segments, weights, table);
  };
}

/** What draws from the exact posterior on some number of rows. */
export interface ExactDraws<Own extends Segments> {
  segments: Own;
  segmentation: Segmentation;
  drawBreaks: ReturnType<typeof exactBreaks>;
}

/** `exactBreaks` for a kernel, whose rows may change. The latest is kept. @plumbing */
export function exactDrawsByRows<Own extends Segments>(
  known: Segmentation,
  segmentsOn: (rows: number) => Own,
): (rows: number) => ExactDraws<Own> {
  const follow = followSegmentation(known);
  const width = known.logEvidence.length - 1;
  const laws = noLaws();
  let latest: ExactDraws<Own> | undefined;
  return (rows) => {
    if (latest?.segments.rows === rows) return latest;
    const segments = segmentsOn(rows);
    const segmentation = known.forward.length === rows * width ? known : follow(segments);
    return (latest = {
      segments,
      segmentation,
      drawBreaks: exactBreaks(segments, segmentation, laws),
    });
  };
}
