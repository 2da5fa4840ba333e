import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, encode } from '../../../src/store/codec.js';

const roundTrip = (value) => decode(Buffer.concat(encode(value)));

describe('the encoding of plain data', () => {
  it('keeps whatever structuredClone keeps', () => {
    const key = fc.oneof(fc.constantFrom('$', '__proto__', '0', 'index'), fc.string());
    const data = fc.anything({ key, withTypedArray: true, withMap: true, withSet: true });
    const keeps = (value) => void expect(roundTrip(value)).toEqual(structuredClone(value));
    fc.assert(fc.property(data, keeps), { seed: 1, numRuns: 200 });
    keeps([NaN, -Infinity, -0, undefined, 'a\nb', { $: 'undefined' }]);
  });

  it('keeps shared objects shared, and overlapping arrays overlapping', () => {
    const all = Float64Array.of(1, 2, 3, 4);
    const shared = { all };
    const copy = roundTrip({ a: shared, b: shared, tail: all.subarray(2) });
    expect(copy.a).toBe(copy.b);
    copy.tail[0] = 9;
    expect([...copy.a.all]).toEqual([1, 2, 9, 4]);
  });

  it('writes only the part of a buffer that is in use', () => {
    const part = new Float64Array(10_000).fill(7).subarray(5000, 5002);
    expect(Buffer.concat(encode(part)).length).toBeLessThan(100);
    expect(roundTrip(part)).toEqual(Float64Array.of(7, 7));
  });

  it('refuses what is not plain data', () => {
    expect(() => encode({ f() {} })).toThrow('A function is not plain data');
    expect(() => encode(new Date())).toThrow('A Date is not plain data');
  });
});
