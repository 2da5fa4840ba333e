// Parquet's own types know neither zones nor periods. Its writers keep those in the file's metadata.
import type { FileMetaData, SchemaElement } from 'hyparquet';
import { InputError } from '../../errors.js';
import { DAY, HOUR, labelOf, MINUTE, offsetLabel, SECOND } from '../cells/stamps.js';
import { timeZone, type TimeZone } from '../cells/time-zone.js';
import { quoted } from '../wording.js';
import { clockText } from './block.js';

interface PandasColumn {
  field_name: string;
  numpy_type?: string;
  metadata?: { timezone?: string };
}

/** Writes a number from a column as a date. Dates and times come as milliseconds since 1970. */
export type TimeWriter = (value: number) => string;

const dayText = (day: number): string => labelOf(day * DAY, 'day');

/** A writer for each column that holds dates, times or periods. */
export function timeWriters(
  metadata: FileMetaData,
  columns: readonly SchemaElement[],
): (TimeWriter | undefined)[] {
  const entry = (name: string) =>
    metadata.key_value_metadata?.find(({ key }) => key === name)?.value;
  const pandas = (JSON.parse(entry('pandas') ?? '{}') as { columns?: PandasColumn[] }).columns;
  const zones = arrowZones(Buffer.from(entry('ARROW:schema') ?? '', 'base64'));
  return columns.map(({ name, type, converted_type: converted, logical_type: logical }) => {
    const described = pandas?.find((column) => column.field_name === name);
    const frequency = /^period\[\d*(.+)\]$/.exec(described?.numpy_type ?? '')?.[1];
    if (frequency !== undefined) return periodWriter(frequency);
    if (converted === 'DATE') return (clock) => labelOf(clock, 'day');
    if (logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC) return clockText;
    if (logical?.type !== 'TIMESTAMP' && type !== 'INT96' && !converted?.startsWith('TIMESTAMP'))
      return undefined;
    // The older types do not say whether they are instants. Spark's always are.
    const instants = logical !== undefined || entry('org.apache.spark.version') !== undefined;
    const zone =
      zones.get(name) ?? described?.metadata?.timezone ?? entry('org.apache.spark.timeZone');
    return zone !== undefined || instants ? instantWriter(zone ?? 'UTC') : clockText;
  });
}

/** Instants are written on their zone's clock, with its offset, so that they keep their day. */
function instantWriter(name: string): TimeWriter {
  let zone: TimeZone | undefined;
  return (instant) => {
    const offset = (zone ??= timeZone(name))(instant);
    return clockText(instant + offset) + offsetLabel(offset);
  };
}

/** pandas counts its periods from the one that holds 1 January 1970, a Thursday. */
function periodWriter(frequency: string): TimeWriter {
  const [unit, anchor = 'SUN'] = frequency.split('-');
  const length = { h: HOUR, H: HOUR, min: MINUTE, T: MINUTE, s: SECOND, S: SECOND, ms: 1, L: 1 }[
    unit
  ];
  const weekEnd = 'SUN MON TUE WED THU FRI SAT'.split(' ').indexOf(anchor);
  return (count) => {
    if (length !== undefined) return clockText(count * length);
    if (unit === 'Y' || unit === 'A') return labelOf(Date.UTC(1970, 12 * count), 'year');
    if (unit === 'Q') return labelOf(Date.UTC(1970, 3 * count), 'quarter');
    if (unit === 'M') return labelOf(Date.UTC(1970, count), 'month');
    if (unit === 'W') return dayText(7 * count + weekEnd - 10);
    if (unit === 'B') return dayText(count + 2 * Math.floor((count + 3) / 5));
    if (unit === 'D') return dayText(count);
    throw new InputError(
      `Periods of ${quoted(frequency)} cannot be read. Convert them with to_timestamp().`,
    );
  };
}

/** The code of Timestamp in Arrow's union of types. */
const TIMESTAMP = 10;

/**
 * The zone of each column of timestamps, from an Arrow schema message. That is a FlatBuffer, whose
 * fields are numbered as in Arrow's Message.fbs and Schema.fbs.
 */
function arrowZones(bytes: Buffer): Map<string, string> {
  const zones = new Map<string, string>();
  if (bytes.length === 0) return zones;
  const follow = (at: number) => at && at + bytes.readUInt32LE(at);
  /** Where a table keeps a field, or 0 if it has none. */
  const field = (table: number, index: number) => {
    const layout = table - bytes.readInt32LE(table);
    const slot = 4 + 2 * index;
    const offset = slot < bytes.readUInt16LE(layout) ? bytes.readUInt16LE(layout + slot) : 0;
    return offset && table + offset;
  };
  const text = (at: number) =>
    at ? bytes.toString('utf8', at + 4, at + 4 + bytes.readUInt32LE(at)) : '';
  // The message follows its length, which since Arrow 0.15 follows a marker.
  const message = follow(bytes.readInt32LE(0) === -1 ? 8 : 4);
  const fields = follow(field(follow(field(message, 2)), 1));
  for (let i = 0; i < bytes.readUInt32LE(fields); i++) {
    const column = follow(fields + 4 + 4 * i);
    if (bytes[field(column, 2)] !== TIMESTAMP) continue;
    const zone = text(follow(field(follow(field(column, 3)), 1)));
    if (zone !== '') zones.set(text(follow(field(column, 0))), zone);
  }
  return zones;
}
