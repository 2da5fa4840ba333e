// Plain data as bytes, exactly: a JSON header, and then the bytes of its typed arrays. It keeps what
// `structuredClone` keeps, shared objects and overlapping arrays included, so that a state read
// from a file behaves as one sent to a thread. docs/saved-runs.md describes the layout.
import { countBelow } from '../numerics/index.js';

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
  const encoder = new Encoder();
  const described = encoder.describe(value);
  const data = encoder.layOut();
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
  return new Decoder(bytes.subarray(start), header.buffers).revive(header.value);
}

class Encoder {
  private readonly seen = new Map<object, number>();
  private readonly views = new Map<ArrayBufferLike, { array: TypedArray; tag: ArrayTag }[]>();

  describe(value: unknown): unknown {
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return { $: 'number', text: '-0' };
      return Number.isFinite(value) ? value : { $: 'number', text: String(value) };
    }
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value !== 'object') throw new TypeError(`A ${typeof value} is not plain data.`);
    const index = this.seen.get(value);
    if (index !== undefined) return { $: 'same', index };
    this.seen.set(value, this.seen.size);
    return this.describeObject(value);
  }

  private describeObject(value: object): unknown {
    const type = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (Array.isArray(value)) return Array.from(value, (item) => this.describe(item));
    if (type in ARRAY_TYPES) return this.describeArray(value as TypedArray, type as ArrayName);
    if (value instanceof Map || value instanceof Set) {
      const items = value instanceof Map ? [...value].flat() : [...value];
      return { $: type, items: items.map((item) => this.describe(item)) };
    }
    if (type !== 'Object') throw new TypeError(`A ${type} is not plain data.`);
    const fields = Object.fromEntries(
      Object.entries(value).map(([key, field]) => [key, this.describe(field)]),
    );
    return '$' in fields ? { $: 'object', fields } : fields;
  }

  private describeArray(array: TypedArray, type: ArrayName): ArrayTag {
    const tag = { $: type, at: 0, length: array.length };
    if (array.length === 0) return tag;
    const views = this.views.get(array.buffer) ?? [];
    views.push({ array, tag });
    this.views.set(array.buffer, views);
    return tag;
  }

  /** The stretch of each buffer that is in use. It also tells each array where it will lie. */
  layOut(): Uint8Array[] {
    let at = 0;
    return [...this.views].map(([buffer, views]) => {
      let from = Infinity;
      let to = 0;
      for (const { array } of views) {
        from = Math.min(from, array.byteOffset - (array.byteOffset % ALIGNMENT));
        to = Math.max(to, array.byteOffset + array.byteLength);
      }
      for (const { array, tag } of views) tag.at = at + array.byteOffset - from;
      at += aligned(to - from);
      return new Uint8Array(buffer, from, to - from);
    });
  }
}

class Decoder {
  private readonly seen: object[] = [];
  private readonly starts: number[] = [];
  private readonly buffers: ArrayBuffer[];

  constructor(data: Uint8Array, sizes: number[]) {
    let at = 0;
    // Each buffer is a copy of its own, or sending one small array would send the whole file.
    this.buffers = sizes.map((size) => {
      this.starts.push(at);
      return new Uint8Array(data.subarray(at, (at += size))).buffer;
    });
  }

  revive(described: unknown): unknown {
    if (typeof described !== 'object' || described === null) return described;
    if (!('$' in described)) return this.reviveFields(described);
    const tag = described as Tagged;
    switch (tag.$) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(tag.text);
      case 'same':
        return this.seen[tag.index];
      case 'object':
        return this.reviveFields(tag.fields);
      case 'Map':
      case 'Set':
        return this.reviveCollection(tag.$ === 'Map' ? new Map() : new Set(), tag.items);
      default:
        return this.remember(this.reviveArray(tag));
    }
  }

  private remember<Value extends object>(value: Value): Value {
    this.seen.push(value);
    return value;
  }

  /** In place, so that a key such as `__proto__` stays the ordinary key that JSON made it. */
  private reviveFields(described: object): object {
    const fields = this.remember(described) as Record<string, unknown>;
    for (const key of Object.keys(fields)) fields[key] = this.revive(fields[key]);
    return fields;
  }

  private reviveCollection(into: Map<unknown, unknown> | Set<unknown>, items: unknown[]): object {
    this.remember(into);
    for (let i = 0; i < items.length; i++) {
      if (into instanceof Set) into.add(this.revive(items[i]));
      else into.set(this.revive(items[i]), this.revive(items[++i]));
    }
    return into;
  }

  private reviveArray({ $: type, at, length }: ArrayTag): TypedArray {
    if (!Object.hasOwn(ARRAY_TYPES, type)) throw new TypeError(`Unknown type "${type}".`);
    const Type = ARRAY_TYPES[type];
    if (length === 0) return new Type(0);
    const buffer = countBelow(this.starts, at + 1) - 1;
    return new Type(this.buffers[buffer], at - this.starts[buffer], length);
  }
}
