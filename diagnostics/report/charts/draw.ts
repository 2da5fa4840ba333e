import { plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { markup, Markup } from '../html.js';
import { label, round } from '../wording.js';
import { CHARACTER, COLOURS, FONT, type Chart, type KeyEntry } from './chart.js';

const WIDTHS = { wide: 960, phone: 350, small: 310 };
/** One left margin for all, so that charts above one another share their time axis. */
const MARGIN = 46;
const LINE = 20;
const SWATCH = 22;
const LONGEST_TITLE = 200;

/** A chart for the page, whose style shows one of a wide chart's two drawings. */
export function embedded(chart: Chart): Markup {
  const widths = chart.size === 'wide' ? [WIDTHS.wide, WIDTHS.phone] : [WIDTHS.small];
  return markup`<div class="chart ${chart.size}">${widths.map((width) => draw(chart, width))}</div>\n`;
}

/** A chart as a file. It may travel without its page, so it carries the page's alarm. */
export function standalone(chart: Chart, alarm?: string): string {
  return `${draw(chart, WIDTHS[chart.size], alarm).text}\n`;
}

function draw(chart: Chart, width: number, alarm?: string): Markup {
  const title = fitting(chart.title, width);
  const key = keyOf(chart.key ?? [], width);
  const top = LINE * (1 + key.lines);
  const height = top + chart.height + (alarm ? LINE : 0);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${label(chart.title, LONGEST_TITLE)}"
 width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
 font-family="${FONT}" font-size="11.5" fill="${COLOURS.muted}" color="${COLOURS.muted}">
<rect width="100%" height="100%" fill="#fff"/>
<text y="14" font-size="12.5" font-weight="600" fill="${COLOURS.ink}">${title}</text>${key.entries}
<g class="marks" transform="translate(0,${top})" text-anchor="middle">${marksOf(chart, width)}</g>
${alarm && markup`<text y="${height - 5}" fill="${COLOURS.orange}">${alarm}</text>`}</svg>`;
}

/** The key's entries, flowing onto as many lines as they need. */
function keyOf(key: KeyEntry[], width: number): { entries: Markup[]; lines: number } {
  let [x, lines] = [Infinity, 0];
  const entries = key.map((entry) => {
    const text = fitting(entry.label, WIDTHS.small);
    const length = SWATCH + 6 + (CHARACTER - 0.5) * text.length;
    if (x + length > width) [x, lines] = [0, lines + 1];
    const place = `translate(${x},${LINE * lines + 10})`;
    x += length + 14;
    return markup`<g transform="${place}">${swatch(entry)}<text x="${SWATCH + 6}" y="4">${text}</text></g>`;
  });
  return { entries, lines };
}

/** Text cut to what surely fits: widths are those of a broad bold face, at a title's size. */
function fitting(text: string, pixels: number): string {
  const characters = [...label(text, LONGEST_TITLE)];
  let room = pixels;
  const kept = characters.filter((character) => (room -= widthOf(character)) >= 0).length;
  return kept === characters.length ? characters.join('') : label(text, kept - 1);
}

function widthOf(character: string): number {
  if (/[ijlftr .,:;'()/-]/.test(character)) return 5.4;
  return /[a-ln-vx-z0-9]/.test(character) ? 8.7 : 12.5;
}

function swatch({ shape, colour, dash = 'none' }: KeyEntry): Markup {
  const thickness = shape === 'band' ? 10 : 2;
  return markup`<path d="M0,0H${SWATCH}" stroke="${colour}" stroke-width="${thickness}" stroke-dasharray="${dash}"/>`;
}

/** Plot's drawing without its frame and style. Users' text enters it only as text nodes. */
function marksOf(chart: Chart, width: number, marginLeft = MARGIN): Markup {
  const { x, y, ...options } = chart.plot(width);
  let needed = 0;
  const tickFormat = (value: number): string => {
    const text = typeof y?.tickFormat === 'function' ? y.tickFormat(value, 0) : round(value);
    needed = Math.max(needed, CHARACTER * String(text).length + 8);
    return String(text);
  };
  const svg = plot({
    document: parseHTML('<html></html>').document,
    ...{ width, height: chart.height, marginLeft, marginRight: 12, marginTop: 10 },
    marginBottom: x?.label ? 38 : 24,
    x: { label: null, labelAnchor: 'center', labelArrow: 'none', tickSize: 4, ...x },
    y: { label: null, grid: true, tickSize: 0, ticks: chart.height / 45, ...y, tickFormat },
    ...options,
  });
  if (needed > marginLeft) return marksOf(chart, width, needed);
  svg.querySelector('style')?.remove();
  for (const path of svg.querySelectorAll('path')) {
    // A tenth of a pixel is as fine as a screen shows.
    path.setAttribute('d', path.getAttribute('d')?.replace(/(\.\d)\d+/g, '$1') ?? '');
  }
  return new Markup(svg.innerHTML);
}
