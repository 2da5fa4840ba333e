// hyparquet's main entry decodes only asynchronously. Its modules below do not, and since they may
// change in any release, package.json pins its version.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import {
  flatten,
  parquetMetadata,
  parquetSchema,
  type ColumnChunk,
  type ColumnMetaData,
  type FileMetaData,
  type SchemaTree,
} from 'hyparquet';
import { readColumn } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { InputError } from '../../errors.js';
import { commonKind, type Kind } from '../cells/kinds.js';
import { textOf, type Block, type Grid } from './block.js';
import { damaged, readRange, type Ranges } from './bytes.js';
import { checkCells, fileLimits, tooLarge } from './limits.js';
import { timeWriters, type TimeWriter } from './parquet-times.js';
import { unpackZstd } from './zstd.js';

type Unpack = (input: Uint8Array) => Uint8Array;

const CAPPED = { maxOutputLength: fileLimits.bytes };

/** hyparquet itself reads snappy. */
const CODECS: Record<string, Unpack> = {
  GZIP: (input) => new Uint8Array(gunzipSync(input, CAPPED)),
  BROTLI: (input) => new Uint8Array(brotliDecompressSync(input, CAPPED)),
  ZSTD: unpackZstd,
};

/** Milliseconds take a fraction of the memory of dates. */
const PARSERS = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (micros: bigint) => Number(micros / 1000n),
  timestampFromNanoseconds: (nanos: bigint) => Number(nanos / 1_000_000n),
  dateFromDays: (days: number) => days * 86_400_000,
};

const NUMBER_TYPES = ['INT32', 'INT64', 'FLOAT', 'DOUBLE'];

/** A column of text is judged on this many of its first values. */
const JUDGED_CELLS = 40;

/** The rows of a Parquet file. A column of a row group is read only once a cell of it is asked for. */
export function parquetGrid(ranges: Ranges, streamed: boolean): Grid {
  return attempt(() => new ParquetFile(ranges, streamed));
}

class ParquetFile implements Grid {
  readonly names: string[];
  readonly rows: number;
  readonly notes = [];
  readonly blocks = this.rowGroups();
  private readonly metadata: FileMetaData;
  private readonly columns: SchemaTree[];
  private readonly schema: SchemaTree;
  private readonly writers: (TimeWriter | undefined)[];
  /** What has been decoded, which the limits apply to. */
  private held = { bytes: 0, cells: 0 };

  constructor(
    private readonly ranges: Ranges,
    private readonly streamed: boolean,
  ) {
    // The file ends with its metadata, their length and a signature.
    const { size } = ranges;
    const length = new DataView(readRange(ranges, size - 8, 8)).getUint32(0, true) + 8;
    this.metadata = parquetMetadata(readRange(ranges, size - length, length));
    this.schema = parquetSchema(this.metadata);
    this.columns = this.schema.children;
    const elements = this.columns.map(({ element }) => element);
    this.writers = timeWriters(this.metadata, elements);
    this.names = elements.map(({ name }) => (/^__index_level_\d+__$/.test(name) ? '' : name));
    this.rows = Number(this.metadata.num_rows);
  }

  private *rowGroups(): Iterable<Block> {
    let next = 0;
    for (const [group, { num_rows: count }] of this.metadata.row_groups.entries()) {
      const [first, rows] = [next, Number(count)];
      next += rows;
      if (this.streamed) this.held = { bytes: 0, cells: 0 };
      const cells: ((row: number) => string)[] = [];
      yield {
        rows,
        width: () => this.columns.length,
        cell: (row, column) => (cells[column] ??= this.cellsOf(group, column, rows))(row),
        line: (row) => first + row + 1,
      };
    }
  }

  /** From the column's type or its first page, where those tell. */
  readonly kindOf = (column: number): Kind | undefined => {
    const { element } = this.columns[column];
    const groups = this.metadata.row_groups;
    const isEmpty = (group: number) =>
      this.chunk(group, column)?.statistics?.null_count === groups[group].num_rows;
    const group = groups.findIndex((_, i) => groups[i].num_rows > 0 && !isEmpty(i));
    if (group < 0) return 'missing';
    if (this.writers[column]) return 'date';
    if (NUMBER_TYPES.includes(element.type ?? '')) return 'number';
    const length = Math.min(JUDGED_CELLS, Number(groups[group].num_rows));
    const cell = this.cellsOf(group, column, length);
    const kind = commonKind(Array.from({ length }, (_, row) => cell(row)));
    return kind === 'missing' ? undefined : kind;
  };

  private chunk(group: number, column: number): ColumnMetaData | undefined {
    const { name } = this.columns[column].element;
    const { columns } = this.metadata.row_groups[group];
    const isIt = (chunk?: ColumnChunk) => chunk?.meta_data?.path_in_schema[0] === name;
    return (isIt(columns[column]) ? columns[column] : columns.find(isIt))?.meta_data;
  }

  /** The first `rows` cells of a column of a row group. */
  private cellsOf(group: number, column: number, rows: number): (row: number) => string {
    const { element, children } = this.columns[column];
    if (children.length > 0 || element.repetition_type === 'REPEATED') return () => '[nested]';
    const values = attempt(() => this.decode(group, column, rows));
    const write = this.writers[column];
    if (!write) return (row) => textOf(values[row]);
    return (row) =>
      values[row] === null || values[row] === undefined ? '' : write(Number(values[row]));
  }

  private decode(group: number, column: number, rows: number): ArrayLike<unknown> {
    const chunk = this.chunk(group, column);
    if (!chunk) throw new Error('a column has no data');
    const { codec, type, path_in_schema: pathInSchema } = chunk;
    if (codec !== 'UNCOMPRESSED' && codec !== 'SNAPPY' && !(codec in CODECS)) {
      throw new InputError(
        `The Parquet file is compressed with ${codec}, which cannot be read here. ` +
          'Write it with snappy, zstd or gzip compression.',
      );
    }
    const held = rows < chunk.num_values ? { ...this.held } : this.held;
    if ((held.bytes += Number(chunk.total_uncompressed_size)) > fileLimits.bytes) throw tooLarge();
    checkCells((held.cells += Number(chunk.num_values)));

    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const view = new DataView(readRange(this.ranges, start, Number(chunk.total_compressed_size)));
    const { element } = this.columns[column];
    const schemaPath = [this.schema, this.columns[column]];
    const { data } = readColumn(
      { view, offset: 0 },
      { groupStart: 0, selectStart: 0, selectEnd: rows, groupRows: rows },
      { pathInSchema, type, element, schemaPath, codec, parsers: PARSERS, compressors: CODECS },
    );
    const values = flatten(data);
    if (values.length < rows) throw new Error('a column ends early');
    return values;
  }
}

function attempt<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw damaged('Parquet', error);
  }
}
