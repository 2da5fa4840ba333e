// Everything is built in a copy of the source, since other tests are using this checkout's dist/.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fromRoot } from '../support/cli.js';

const INSTALL_MILLISECONDS = 600_000;
const env = {
  ...process.env,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_ignore_scripts: 'false',
};

let home, source;

/** Runs a command line that needs no quoting, followed by `args`. It must succeed. */
async function run(cwd, line, ...args) {
  const [command, ...words] = line.split(' ');
  try {
    return (await promisify(execFile)(command, [...words, ...args], { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

beforeAll(async () => {
  home = fs.mkdtempSync(join(tmpdir(), 'breakwise-package-'));
  source = join(home, 'source');
  const files = await run(fromRoot(''), 'git ls-files -z --cached --others --exclude-standard');
  for (const file of files.split('\0')) {
    if (file && fs.existsSync(fromRoot(file))) fs.cpSync(fromRoot(file), join(source, file));
  }
  await run(source, 'git init --quiet');
  await run(source, 'git add --all');
  const author = '-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false';
  await run(source, `git ${author} commit --quiet --message Copy`);
  fs.symlinkSync(fromRoot('node_modules'), join(source, 'node_modules'));
});

afterAll(() => fs.rmSync(home, { recursive: true, force: true }));

test('npm start builds what is missing or stale, and only that', async () => {
  const start = async () => {
    expect(await run(source, 'npm start --ignore-scripts -- --help')).toMatch(/breakwise demo/);
    return fs.statSync(join(source, 'dist/cli.js')).mtimeMs;
  };
  const built = await start();
  expect(await start()).toBe(built);
  fs.appendFileSync(join(source, 'src/limits.ts'), '\n');
  expect(await start()).toBeGreaterThan(built);
});

async function tarball() {
  await run(source, 'npm pack --pack-destination', home);
  const name = fs.readdirSync(home).find((file) => file.endsWith('.tgz'));
  return join(home, name);
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(source)}`],
])('installed from %s', (_, specifier) => {
  let folder;
  const has = (path) => fs.existsSync(join(folder, path));
  const read = (path) => fs.readFileSync(join(folder, path), 'utf8');

  beforeAll(async () => {
    folder = fs.mkdtempSync(join(home, 'user-'));
    fs.writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await run(folder, 'npm install', await specifier());
    fs.cpSync(fromRoot('test/package/fixtures'), folder, { recursive: true });
    fs.writeFileSync(join(folder, 'series.csv'), `y\n${'2\n4\n'.repeat(50)}`);
  }, INSTALL_MILLISECONDS);

  test('runs the demo', async () => {
    const fit = JSON.parse(await run(folder, 'npx --no -- breakwise demo --seed 1 --json'));
    expect(fit).toMatchObject({ model: 'sparse-cp', converged: true });
    expect(read('breakwise-demo.html')).toContain('<svg');
  });

  test.each([
    ['the command', 'breakwise fit series.csv --model ./model.ts --seed 1 --workers 2 --json'],
    ['a program', 'jiti program.ts'],
  ])("runs a user's TypeScript model on the workers, from %s", async (_, line) => {
    fs.rmSync(join(folder, 'ran-on-a-worker'), { force: true });
    const { parameters } = JSON.parse(await run(folder, `npx --no -- ${line}`));
    // The posterior sd is 0.1, so 400 effective draws give a standard error of 0.005.
    expect(Math.abs(parameters[0].last.mean - 3)).toBeLessThan(4 * 0.005);
    expect(has('ran-on-a-worker')).toBe(true);
  });

  test('has types that resolve under nodenext', async () => {
    const tsc = fromRoot('node_modules/typescript/bin/tsc');
    const flags = '--noEmit --strict --module nodenext --target es2022 --skipLibCheck false';
    expect(await run(folder, 'node', tsc, ...flags.split(' '), 'types.ts')).toBe('');
  });

  test('loads the functions that the build sets apart', async () => {
    const script = `
      import { betaCdf, digamma, normalLogCdf } from 'breakwise/numerics';
      console.log(JSON.stringify([betaCdf(0.5, 2, 3), digamma(1), normalLogCdf(-10)]));`;
    const values = JSON.parse(await run(folder, 'node --input-type=module --eval', script));
    const exact = [11 / 16, -0.5772156649015329, Math.log(7.619853024160527e-24)];
    expect(values).toEqual(exact.map((value) => expect.closeTo(value, 12)));
  });

  test('brings its licence and notices, and neither the queue nor the bundled packages', () => {
    expect(read('node_modules/breakwise/LICENSE')).toMatch(/^MIT License/);
    const notices = read('node_modules/breakwise/dist/THIRD-PARTY-NOTICES.txt');
    const names = ['vega-datasets', 'special-gammaln', 'special-betainc', 'Apache License'];
    for (const name of [...names, 'Boost Software License', 'Sun Microsystems', 'John Maddock']) {
      expect(notices).toContain(name);
    }
    const unwanted = ['bullmq', 'ioredis', '@stdlib', 'vega-datasets'];
    expect(unwanted.filter((name) => has(`node_modules/${name}`))).toEqual([]);
  });
});
