import { Decompress } from 'fzstd';
import { fileLimits, tooLarge } from './limits.js';

/** Unpacks a block at a time, so as to stop at the cap. Node's zlib has zstd only from 22.15. */
export function unpackZstd(input: Uint8Array): Uint8Array {
  const blocks: Uint8Array[] = [];
  let size = 0;
  new Decompress((block) => {
    if ((size += block.length) > fileLimits.bytes) throw tooLarge();
    blocks.push(block);
  }).push(input, true);
  return new Uint8Array(Buffer.concat(blocks));
}
