export const DECIMALS = ['point', 'comma'] as const;

/** The mark between a number's whole part and its fraction. */
export type Decimal = (typeof DECIMALS)[number];

const MISSING =
  /^(?:|\.{1,3}|…|[-–—]+|\*+|:|\[[xz]\]|\(na\)|#?n\/?a|#n\/a n\/a|n\.a\.?|<na>|[+-]?nan|nat|nd|null|none|\\n)$/i;
const INFINITE = /^[+\-−]?(?:inf|infinity|∞)$/i;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Thousands come in threes, or in India in twos before the last three. */
const GROUPED = {
  point:
    /^[+-]?(?:\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?:\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?(?:e[+-]?\d+)?$/i,
};

const MINUS = 45;

const POWERS_OF_TEN = Array.from({ length: 15 }, (_, power) => Number(`1e${power}`));

/** The number that the characters [from, to) spell, or NaN unless all are digits. */
export function digitsAt(text: string, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (!(digit >= 0 && digit <= 9)) return NaN;
    value = 10 * value + digit;
  }
  return value;
}

export function isMissing(cell: string): boolean {
  return cell.length <= 8 && MISSING.test(cell);
}

/** The number in a cell, or NaN if it holds none. */
export function parseNumber(cell: string, decimal: Decimal): number {
  const short = shortDecimal(cell, decimal === 'point' ? '.' : ',');
  if (!Number.isNaN(short)) return short;
  if (decimal === 'point' && PLAIN.test(cell)) return Number(cell);
  if (INFINITE.test(cell)) return /^[-−]/.test(cell) ? -Infinity : Infinity;
  const percent = cell.endsWith('%');
  const bare = undecorated(percent ? cell.slice(0, -1) : cell);
  if (!/\d/.test(bare) || !GROUPED[decimal].test(bare)) return NaN;
  const digits =
    decimal === 'point' ? bare.replace(/[, ']/g, '') : bare.replace(/[. ']/g, '').replace(',', '.');
  return percent ? Number(digits) / 100 : Number(digits);
}

/**
 * Up to 15 digits round a mark, or else NaN. The digits and the power of ten are then both exact
 * doubles, so one division rounds as `Number` does, in less time.
 */
function shortDecimal(cell: string, mark: string): number {
  const at = cell.length <= 16 ? cell.indexOf(mark) : -1;
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  if (at <= start || at === cell.length - 1) return NaN;
  const scale = POWERS_OF_TEN[cell.length - at - 1];
  const size = (digitsAt(cell, start, at) * scale + digitsAt(cell, at + 1, cell.length)) / scale;
  return start === 0 ? size : -size;
}

export function looksLikeNumber(cell: string): boolean {
  return DECIMALS.some((decimal) => !Number.isNaN(parseNumber(cell, decimal)));
}

/** Without a currency sign or a mark such as (P) for provisional, and with ASCII digits, spaces and a leading minus. */
function undecorated(cell: string): string {
  if (/^-?[\d.,]*$/.test(cell)) return cell;
  return cell
    .replace(/(?<=\d) ?[([][pre][)\]]$/i, '')
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/\s/g, ' ')
    .replaceAll('’', "'")
    .replace(/^([-(]?)[$€£¥₹] ?|[$€£¥₹] ?$/, '$1')
    .trim()
    .replace(/^\((.+)\)$|^([^-]+)-$/, '-$1$2');
}

/** What cells say about their decimal mark. */
export interface DecimalEvidence {
  /** The mark that most of the telling cells need. */
  decimal?: Decimal;
  /** A cell such as `1,234`, whose value depends on the mark. */
  doubtful?: string;
  /** Whether there are cells such as `987`, beside which `1,234` looks like thousands. */
  hundreds: boolean;
}

const ENOUGH_VOTES = 25;

export function decimalEvidence(cells: Iterable<string>): DecimalEvidence {
  const evidence: DecimalEvidence = { hundreds: false };
  let lead = 0;
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) {
      evidence.hundreds ||= /^-?\d{3}$/.test(cell);
      continue;
    }
    const [point, comma] = DECIMALS.map((decimal) => !Number.isNaN(parseNumber(cell, decimal)));
    if (point && comma) evidence.doubtful ??= cell;
    if (point === comma) continue;
    lead += point ? 1 : -1;
    if (lead !== 0) evidence.decimal = lead > 0 ? 'point' : 'comma';
    if (Math.abs(lead) >= ENOUGH_VOTES) break;
  }
  return evidence;
}
