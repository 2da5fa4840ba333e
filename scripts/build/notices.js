// The notices of what the build copies into dist/, read from the very files that it bundled.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const END_OF_APACHE = /(?<=END OF TERMS AND CONDITIONS)/;

const read = (...path) => readFileSync(join(...path), 'utf8');
const distinct = (texts) => [...new Set(texts.map((text) => text.trim()))].filter(Boolean);
const section = (title, parts) => [`${title}\n${'='.repeat(title.length)}`, ...parts].join('\n\n');

/** `modules` are the paths of the bundled source files, and `data` the names of the data files. */
export function notices(modules, data) {
  const files = distinct(modules.filter((id) => PACKAGE_FOLDER.test(id) && existsSync(id))).sort();
  const folders = distinct(files.map((file) => PACKAGE_FOLDER.exec(file)[0]));
  const ofPackages = (name) => folders.map((folder) => read(folder, name));
  const sections = [
    section('Bundled data', data.map(dataCredit)),
    section('Bundled code', [
      'The build joins these packages into its own files, and moves their notices here.',
      ofPackages('package.json').map(packageLine).join('\n'),
      ...distinct(ofPackages('NOTICE')),
    ]),
    // Each licence is Apache's, followed by those of the code from which the package was derived.
    section('Licences', distinct(ofPackages('LICENSE').flatMap((t) => t.split(END_OF_APACHE)))),
    section('Notices in the bundled source', distinct(files.map(upstreamNotice))),
  ];
  return `${sections.join('\n\n\n')}\n`;
}

function packageLine(manifest) {
  const { name, version, license } = JSON.parse(manifest);
  return `${name} ${version} (${license})`;
}

/** stdlib credits the origin of a file under this heading of its first comment. */
function upstreamNotice(file) {
  const notice = /^\* ## Notice\r?\n([^]*?)^\*\//m.exec(read(file))?.[1] ?? '';
  return notice.replace(/^\* ?/gm, '').replace(/^```.*\n/gm, '');
}

function dataCredit(file) {
  const vega = (name) => JSON.parse(read('node_modules/vega-datasets', name));
  const { version, license } = vega('package.json');
  const { title, sources, licenses } = vega('datapackage.json').resources.find(
    ({ path }) => path === file,
  );
  const cited = (list) => list.map((entry) => `${entry.title} <${entry.path}>`).join(', ');
  return [
    `data/${file}: ${title}.`,
    `Copied unchanged from vega-datasets ${version}, whose code is under ${license}.`,
    `Source: ${cited(sources)}.`,
    `Licence of the data: ${licenses ? cited(licenses) : 'vega-datasets states none'}.`,
  ].join('\n');
}
