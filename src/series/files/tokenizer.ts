// Written by hand because it is the hot path of intraday files: it records where cells start, and
// makes strings only of those that are asked for. The tests hold it to csv-parse.
import { InputError } from '../../errors.js';
import { blockOfValues, type Block } from './block.js';
import { fileLimits, tooWide } from './limits.js';

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, HASH, PERCENT, BACKTICK] = [
  9, 10, 13, 32, 34, 35, 37, 96,
];

/** The separator that stands for any run of spaces and tabs. */
export const WHITESPACE = ' ';
/** The separator of a file with one column. */
export const NO_SEPARATOR = '';

/** A comment or a code fence, but not a spreadsheet's error value or a column named "#". */
const COMMENT = /#(?![,;\t|]|N\/A|NA\b|[A-Z/0]+[!?]|#+\s*(?:[,;\r\n]|$))|```/y;

const INCOMPLETE = -1;

/** `percent` says that the file marks its comments with %, which elsewhere may start a name. */
export function isComment(text: string, at: number, percent: boolean): boolean {
  if (text[at] === '%') return percent;
  COMMENT.lastIndex = at;
  return COMMENT.test(text);
}

/** Splits text, given in pieces, into blocks of rows. Blank rows and comments are left out. */
export class Tokenizer {
  /** The number of the next line. */
  line = 1;
  private readonly separator: number;
  private rest = '';
  /** An unfinished row is scanned again only once it has doubled, which keeps long rows linear. */
  private scanned = 0;
  /** For each row, where each cell starts and then where one more would. */
  private starts = new Int32Array(0);
  private count = 0;
  private blank = true;

  constructor(
    separator: string,
    private readonly percent = false,
  ) {
    this.separator = separator === NO_SEPARATOR ? -1 : separator.charCodeAt(0);
  }

  /** The rows that `piece` completes. */
  push(piece: string, last = false): Block {
    if (
      !last &&
      this.rest.length + piece.length < Math.min(2 * this.scanned, fileLimits.rowCharacters)
    ) {
      this.rest += piece;
      return blockOfValues([]);
    }
    // Unlike `+`, `join` makes a flat string, which is quicker to scan.
    const text = [this.rest, piece, last ? '\n' : ''].join('');
    const firstCells = [0];
    const lines: number[] = [];
    // A cell takes a character at least, and a row has one start more than it has cells.
    if (this.starts.length <= 2 * text.length) this.starts = new Int32Array(3 * text.length + 1);
    this.count = 0;
    let at = 0;
    let widest = 0;
    while (at < text.length) {
      const line = this.line;
      const end = this.scanRow(text, at);
      // A final carriage return may be half of a line end.
      if (end === INCOMPLETE || (end === text.length - 1 && text.charCodeAt(end) === RETURN)) {
        this.line = line;
        break;
      }
      if (this.blank) this.count = firstCells[lines.length];
      else {
        widest = Math.max(widest, this.count - firstCells[lines.length] - 1);
        firstCells.push(this.count);
        lines.push(line);
        if (widest > fileLimits.columns) throw tooWide(line);
      }
      this.line++;
      at =
        end + (text.charCodeAt(end) === RETURN && text.charCodeAt(end + 1) === LINE_FEED ? 2 : 1);
    }
    this.keep(text.slice(at), last);
    return new TextBlock(
      text,
      this.starts.slice(0, this.count),
      new Int32Array(firstCells),
      new Float64Array(lines),
      widest,
    );
  }

  private keep(rest: string, last: boolean): void {
    this.rest = rest;
    this.scanned = rest.length;
    if (last && rest !== '') {
      throw new InputError(
        `Row ${this.line} opens a quote that is never closed. Close or remove it.`,
      );
    }
    if (rest.length > fileLimits.rowCharacters) {
      throw new InputError(
        `Row ${this.line} is longer than the limit of ${fileLimits.rowCharacters >> 20} MB. ` +
          'Check that the file is a table and that its quotes are closed.',
      );
    }
  }

  /** Records the cells of the row at `from`, and returns the position of its line end. */
  private scanRow(text: string, from: number): number {
    const { separator, starts } = this;
    const first = text.charCodeAt(from);
    this.blank = true;
    if (
      (first === HASH || first === PERCENT || first === BACKTICK) &&
      isComment(text, from, this.percent)
    )
      return lineEnd(text, from);
    let cellIsEmpty = true;
    starts[this.count++] = from;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > QUOTE && code !== separator) {
        cellIsEmpty = this.blank = false;
      } else if (code === LINE_FEED || code === RETURN) {
        if (separator === SPACE && cellIsEmpty) this.count--;
        starts[this.count++] = at + 1;
        return at;
      } else if (code === separator || (code === TAB && separator === SPACE)) {
        if (separator !== SPACE || !cellIsEmpty) starts[this.count++] = at + 1;
        cellIsEmpty = true;
      } else if (code === QUOTE && cellIsEmpty) {
        const close = this.closingQuote(text, at);
        if (close === INCOMPLETE) break;
        if (close > at + 1) this.blank = false;
        cellIsEmpty = false;
        at = close;
      } else if (code > SPACE) {
        cellIsEmpty = this.blank = false;
      }
    }
    return INCOMPLETE;
  }

  private closingQuote(text: string, open: number): number {
    for (let at = open + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED) this.line++;
      else if (code === QUOTE && text.charCodeAt(++at) !== QUOTE) return at - 1;
    }
    return INCOMPLETE;
  }
}

function lineEnd(text: string, from: number): number {
  const length = text.slice(from).search(/[\r\n]/);
  return length < 0 ? INCOMPLETE : from + length;
}

class TextBlock implements Block {
  constructor(
    private readonly text: string,
    private readonly starts: Int32Array,
    private readonly firstCells: Int32Array,
    private readonly lines: Float64Array,
    readonly widest: number,
    readonly rows = lines.length,
  ) {}

  width(row: number): number {
    return this.firstCells[row + 1] - this.firstCells[row] - 1;
  }

  cell(row: number, column: number): string {
    if (column >= this.width(row)) return '';
    const at = this.firstCells[row] + column;
    const cell = this.text.slice(this.starts[at], this.starts[at + 1] - 1).trim();
    if (cell.charCodeAt(0) !== QUOTE || !cell.endsWith('"')) return cell;
    return cell.slice(1, -1).replaceAll('""', '"').trim();
  }

  end(row: number, column: number): number {
    const first = this.firstCells[row];
    return this.starts[first + column + 1] - this.starts[first];
  }

  line(row: number): number {
    return this.lines[row];
  }
}
