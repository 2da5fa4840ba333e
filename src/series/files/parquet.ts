import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { parquetMetadata, parquetRead, parquetSchema, type FileMetaData } from 'hyparquet';
import { InputError } from '../../errors.js';
import { offsetLabel } from '../cells/stamps.js';
import { timeZone } from '../cells/time-zone.js';
import { textOf, type Block, type Grid } from './block.js';
import { damaged } from './bytes.js';
import { checkCells, fileLimits, tooLarge } from './limits.js';
import { unpackZstd } from './zstd.js';

type Unpack = (input: Uint8Array) => Uint8Array;

const CAPPED = { maxOutputLength: fileLimits.bytes };

/** hyparquet itself reads snappy. */
const CODECS: Record<string, Unpack> = {
  GZIP: (input) => new Uint8Array(gunzipSync(input, CAPPED)),
  BROTLI: (input) => new Uint8Array(brotliDecompressSync(input, CAPPED)),
  ZSTD: unpackZstd,
};

/** The rows of a Parquet file, a row group at a time. */
export function parquetGrid(bytes: Buffer, streamed: boolean): Grid {
  const file = new Uint8Array(bytes).buffer;
  try {
    const metadata = parquetMetadata(file);
    checkGroups(metadata, streamed);
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    return {
      blocks: rowGroups(file, metadata, names),
      names: names.map((name) => (/^__index_level_\d+__$/.test(name) ? '' : name)),
      rows: Number(metadata.num_rows),
      notes: [],
    };
  } catch (error) {
    throw damaged('Parquet', error);
  }
}

function checkGroups({ row_groups: groups }: FileMetaData, streamed: boolean): void {
  let [size, cells] = [0, 0];
  for (const group of groups) {
    if (streamed) size = cells = 0;
    for (const { meta_data: column } of group.columns) {
      if (!column) continue;
      if ((size += Number(column.total_uncompressed_size)) > fileLimits.bytes) throw tooLarge();
      checkCells((cells += Number(column.num_values)));
      if (column.codec === 'UNCOMPRESSED' || column.codec === 'SNAPPY' || column.codec in CODECS)
        continue;
      throw new InputError(
        `The Parquet file is compressed with ${column.codec}, which cannot be read here. ` +
          'Write it with snappy, zstd or gzip compression.',
      );
    }
  }
}

async function* rowGroups(
  file: ArrayBuffer,
  metadata: FileMetaData,
  names: readonly string[],
): AsyncIterable<Block> {
  const writers = names.map((name) => cellWriter(metadata, name));
  let next = 0;
  for (const group of metadata.row_groups) {
    const [rowStart, rowEnd] = [next, (next += Number(group.num_rows))];
    const columns = names.map(() => new Array<unknown>(rowEnd - rowStart));
    await parquetRead({
      file,
      metadata,
      compressors: CODECS,
      rowStart,
      rowEnd,
      onChunk: ({ columnName, columnData, rowStart: first }) => {
        const column = columns[names.indexOf(columnName)];
        for (let i = 0; i < columnData.length; i++) column[first - rowStart + i] = columnData[i];
      },
    }).catch((error: unknown) => {
      throw damaged('Parquet', error);
    });
    yield {
      rows: rowEnd - rowStart,
      width: () => names.length,
      cell: (row, column) => writers[column](columns[column][row]),
      line: (row) => rowStart + row + 1,
    };
  }
}

/** Instants are written with their offset, in the zone that pandas recorded, so they keep their day. */
function cellWriter(metadata: FileMetaData, name: string): (value: unknown) => string {
  const type = metadata.schema.find((element) => element.name === name)?.logical_type;
  if (type?.type !== 'TIMESTAMP' || !type.isAdjustedToUTC) return textOf;
  const zone = timeZone(pandasZone(metadata, name) ?? 'UTC');
  return (value) => {
    if (!(value instanceof Date)) return textOf(value);
    const offset = zone.offsetAt(+value);
    return textOf(new Date(+value + offset)) + offsetLabel(offset);
  };
}

function pandasZone(metadata: FileMetaData, name: string): string | undefined {
  const json = metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value ?? '{}';
  const { columns } = JSON.parse(json) as {
    columns?: { field_name: string; metadata?: { timezone?: string } }[];
  };
  return columns?.find((column) => column.field_name === name)?.metadata?.timezone;
}
