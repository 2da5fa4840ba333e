import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli, scratch } from '../support/cli.js';

describe('demo', () => {
  const brief = ['demo', '--draws', 2, '--warmup', 0, '--chains', 1, '--workers', 0, '--json'];

  it('writes nothing under --no-report', async () => {
    const cwd = scratch();
    const { stdout } = await cli([...brief, '--no-report'], { cwd });
    expect([JSON.parse(stdout).model, readdirSync(cwd)]).toEqual(['sparse-cp', []]);
  });

  it('gives its result and a warning if the report cannot be written', async () => {
    const { code, stdout, stderr } = await cli([
      ...brief,
      '--report',
      join(scratch(), 'absent/a.html'),
    ]);
    expect([code, JSON.parse(stdout).model]).toEqual([3, 'sparse-cp']);
    expect(stderr).toContain('warning: Cannot write the report');
  });
});
