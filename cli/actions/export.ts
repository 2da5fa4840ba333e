import { exportRun } from 'breakwise/diagnostics';
import type { Flags } from '../flags/shared.js';
import { print, warn } from '../output/streams.js';
import { table } from '../output/table.js';

export async function run(folder: string, flags: Flags & { format?: string[] }): Promise<void> {
  const { format: formats, out, overwrite } = flags;
  const exported = await exportRun(folder, { formats, out, overwrite });
  const rows = exported.files.map(({ format, path }) => [format, path]);
  print(exported, flags, () => table(['format', 'file'], rows));
  exported.warnings.forEach(warn);
}
