import { exportRun } from 'breakwise/diagnostics';
import type { SavingFlags } from '../flags/saving.js';
import { print, warn } from '../output/streams.js';
import { table } from '../output/table.js';

type ExportFlags = SavingFlags & { format?: string[]; json?: boolean };

export async function run(folder: string, flags: ExportFlags): Promise<void> {
  const { format: formats, out, overwrite } = flags;
  const exported = await exportRun(folder, { formats, out, overwrite });
  const rows = exported.files.map(({ format, path }) => [format, path]);
  print(exported, flags, () => table(['format', 'file'], rows));
  exported.warnings.forEach(warn);
}
