import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, peerSeconds, scratch, timeCli, type Measurement } from '../harness.js';

const MINUTES = 390;
/** 1.4 million rows. */
const DAYS = 3590;

export default function measure(): Measurement[] {
  const [small, peerOutput] = [writePrices(DAYS), join(scratch, 'peer.csv')];
  const peer = median([1, 2, 3].map(() => peerSeconds('realized.R', [small, peerOutput])));
  const runs = [1, 2, 3].map(() => timeCli(['realized', small]));
  checkAgreement(runs[0].stdout, readFileSync(peerOutput, 'utf8'));
  const seconds = median(runs.map((run) => run.seconds));

  const large = writePrices(10 * DAYS);
  const long = timeCli(['realized', large]);
  for (const path of [small, large]) rmSync(path);

  const ratio = (name: string, time: number, atMost: number): Measurement => ({
    name,
    value: time / peer,
    unit: "× R's read.csv and tapply on 1.4 million",
    atMost,
    detail: `${time.toFixed(2)} s against ${peer.toFixed(2)} s`,
  });
  return [
    ratio('1.4 million one-minute rows', seconds, 1),
    ratio('14 million one-minute rows', long.seconds, 10),
    {
      name: 'Peak memory on 14 million rows',
      value: long.peakMegabytes,
      unit: 'MB',
      atMost: 300,
      detail: `${runs[0].peakMegabytes.toFixed(0)} MB on 1.4 million`,
    },
  ];
}

/** One-minute prices from 09:30 to 15:59, which wander without a trend. */
function writePrices(days: number): string {
  const path = join(scratch, `prices-${days}.csv`);
  const clocks = Array.from({ length: MINUTES }, (_, minute) => {
    return new Date(Date.UTC(2000, 0, 1, 9, 30 + minute)).toISOString().slice(11, 19);
  });
  writeFileSync(path, 'timestamp,price\n');
  let level = 0;
  for (let day = 0; day < days; day++) {
    const date = new Date(Date.UTC(1930, 0, 1 + day)).toISOString().slice(0, 10);
    const lines = clocks.map((clock) => {
      level = 0.99999 * level + 0.001 * (Math.random() - 0.5);
      return `${date} ${clock},${(500 * Math.exp(level)).toFixed(4)}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
  return path;
}

/** The race counts only if both did the same job. */
function checkAgreement(ours: string, theirs: string): void {
  const [a, b] = [ours, theirs].map((csv) => {
    const rows = csv.trim().split('\n').slice(1);
    return rows.flatMap((row) => row.split(',').slice(1).map(Number));
  });
  const agree =
    a.length === b.length && a.every((x, i) => Math.abs(x - b[i]) <= 1e-9 * Math.abs(x) + 1e-14);
  if (!agree) throw new Error('realized and its R peer disagree.');
}
