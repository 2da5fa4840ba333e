// Plain data as bytes, exactly: a JSON header, and then the bytes of its typed arrays. It keeps what
// `structuredClone` keeps, shared objects and overlapping arrays included, so that a state read
// from a file behaves as one sent to a thread. docs/saved-runs.md describes the layout.
import { countBelow } from '../numerics/index.js';
import { mapValues } from '../options.js';

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Int16Array,
  Int8Array,
  Uint32Array,
  Uint16Array,
  Uint8Array,
  Uint8ClampedArray,
};

type ArrayName = keyof typeof ARRAY_TYPES;
type TypedArray = InstanceType<(typeof ARRAY_TYPES)[ArrayName]>;

/** What JSON cannot say is an object with the key `$`. */
type Tagged =
  | { $: 'undefined' }
  | { $: 'number'; text: string }
  | { $: 'same'; index: number }
  | { $: 'object'; fields: object }
  | { $: 'Map' | 'Set'; items: unknown[] }
  | ArrayTag;

interface ArrayTag {
  $: ArrayName;
  /** Bytes from the start of the data. */
  at: number;
  length: number;
}

/** The typed arrays on each buffer. */
type Views = Map<ArrayBufferLike, { array: TypedArray; tag: ArrayTag }[]>;

interface Header {
  value: unknown;
  /** The bytes that each buffer takes in the data, one after another. */
  buffers: number[];
}

const ALIGNMENT = 8;
const NEWLINE = 10;

const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** The pieces of a value's encoding. They share memory with the value's arrays. */
export function encode(value: unknown): Uint8Array[] {
  const views: Views = new Map();
  const described = describeAll(value, views);
  const data = layOut(views);
  const header: Header = { value: described, buffers: data.map(({ length }) => aligned(length)) };
  const line = Buffer.from(JSON.stringify(header));
  const lineEnd = Buffer.from('\n'.padStart(aligned(line.length + 1) - line.length));
  const padded = data.flatMap((bytes) => {
    return [bytes, new Uint8Array(aligned(bytes.length) - bytes.length)];
  });
  return [line, lineEnd, ...padded];
}

export function decode(bytes: Uint8Array): unknown {
  const start = bytes.indexOf(NEWLINE) + 1;
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, start))) as Header;
  const starts: number[] = [];
  let end = start;
  // Each buffer is a copy of its own, or sending one small array would send the whole file.
  const buffers = header.buffers.map((size) => {
    starts.push(end - start);
    return new Uint8Array(bytes.subarray(end, (end += size))).buffer;
  });
  return reviveAll(header.value, ({ $: type, at, length }) => {
    if (!Object.hasOwn(ARRAY_TYPES, type)) throw new TypeError(`Unknown type "${type}".`);
    const Type = ARRAY_TYPES[type];
    const i = countBelow(starts, at + 1) - 1;
    return length === 0 ? new Type(0) : new Type(buffers[i], at - starts[i], length);
  });
}

function describeAll(whole: unknown, views: Views): unknown {
  const seen = new Map<object, number>();
  return describe(whole);

  function describe(value: unknown): unknown {
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { $: 'number', text: '-0' };
      return Number.isFinite(value) ? value : { $: 'number', text: String(value) };
    }
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value !== 'object') throw new TypeError(`A ${typeof value} is not plain data.`);
    if (seen.has(value)) return { $: 'same', index: seen.get(value) };
    seen.set(value, seen.size);

    const type = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (Array.isArray(value)) return Array.from(value, describe);
    if (type in ARRAY_TYPES) return describeArray(value as TypedArray, type as ArrayName, views);
    if (value instanceof Map) return { $: type, items: [...value].flat().map(describe) };
    if (value instanceof Set) return { $: type, items: [...value].map(describe) };
    if (type !== 'Object') throw new TypeError(`A ${type} is not plain data.`);
    const fields = mapValues(value as Record<string, unknown>, describe);
    return '$' in fields ? { $: 'object', fields } : fields;
  }
}

function describeArray(array: TypedArray, type: ArrayName, views: Views): ArrayTag {
  const tag = { $: type, at: 0, length: array.length };
  if (array.length === 0) return tag;
  if (!views.has(array.buffer)) views.set(array.buffer, []);
  views.get(array.buffer)?.push({ array, tag });
  return tag;
}

/** The stretch of each buffer that is in use. It also tells each array where it will lie. */
function layOut(views: Views): Uint8Array[] {
  let at = 0;
  return [...views].map(([buffer, arrays]) => {
    let from = Infinity;
    let to = 0;
    for (const { array } of arrays) {
      from = Math.min(from, array.byteOffset - (array.byteOffset % ALIGNMENT));
      to = Math.max(to, array.byteOffset + array.byteLength);
    }
    for (const { array, tag } of arrays) tag.at = at + array.byteOffset - from;
    at += aligned(to - from);
    return new Uint8Array(buffer, from, to - from);
  });
}

function reviveAll(whole: unknown, arrayOf: (tag: ArrayTag) => TypedArray): unknown {
  const seen: object[] = [];
  return revive(whole);

  function revive(described: unknown): unknown {
    if (typeof described !== 'object' || described === null) return described;
    const tag = ('$' in described ? described : { $: 'object', fields: described }) as Tagged;
    if (tag.$ === 'undefined') return undefined;
    if (tag.$ === 'number') return Number(tag.text);
    if (tag.$ === 'same') return seen[tag.index];
    if (tag.$ === 'object') {
      // In place, so that a key such as `__proto__` stays the ordinary key that JSON made it.
      const fields = remember(tag.fields) as Record<string, unknown>;
      for (const key of Object.keys(fields)) fields[key] = revive(fields[key]);
      return fields;
    }
    if (!('items' in tag)) return remember(arrayOf(tag));
    const into = remember(tag.$ === 'Map' ? new Map() : new Set());
    for (let i = 0; i < tag.items.length; i++) {
      if (into instanceof Set) into.add(revive(tag.items[i]));
      else into.set(revive(tag.items[i]), revive(tag.items[++i]));
    }
    return into;
  }

  function remember<Value extends object>(value: Value): Value {
    seen.push(value);
    return value;
  }
}
