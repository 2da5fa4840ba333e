import { markup, type Content, type Markup } from '../html.js';
import { count, number } from '../wording.js';

/** A number is formatted, and set to the right like the `figure` of one that is formatted already. */
export type Cell = string | number | null | undefined | { figure: string; flagged?: boolean };

const MOST_ROWS = 400;
/** A longer table shows its first rows, and folds the rest away. */
const [MOST_OPEN_ROWS, FIRST_ROWS] = [24, 10];

/** Nothing, if it has no rows. */
export function table(
  header: readonly string[],
  rows: readonly Cell[][],
  caption?: string,
): Markup | false {
  if (rows.length <= MOST_OPEN_ROWS) return openTable(header, rows, caption);
  const rest = rows.slice(FIRST_ROWS, MOST_ROWS);
  const left = rows.length - MOST_ROWS;
  const folded = [grid(header, rest), left > 0 && aside(`And ${count(left, 'row')} not shown.`)];
  return markup`${grid(header, rows.slice(0, FIRST_ROWS))}
${fold(count(rest.length, 'more row'), folded)}${caption && aside(caption)}`;
}

/** A table that matters too much to be folded. */
export function openTable(
  header: readonly string[],
  rows: readonly Cell[][],
  caption?: string,
): Markup | false {
  return rows.length > 0 && markup`${grid(header, rows)}${caption && aside(caption)}`;
}

function grid(header: readonly string[], rows: readonly Cell[][]): Markup {
  const sides = header.map((_, j) => {
    return rows.some((row) => typeof row[j] === 'string' && row[j] !== '') ? 'text' : 'figure';
  });
  const head = header.map((name, j) => markup`<th scope="col" class="${sides[j]}">${name}</th>`);
  const body = rows.map((row) => {
    const cells = row.map((cell, j) => markup`<td class="${sides[j]}">${cellOf(cell)}</td>`);
    return markup`<tr>${cells}</tr>`;
  });
  return markup`<div class="table" tabindex="0"><table><thead><tr>${head}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

function cellOf(cell: Cell): Content {
  if (typeof cell === 'string') return cell;
  if (typeof cell !== 'object' || cell === null) return number(cell);
  return cell.flagged ? markup`<mark>▲ ${cell.figure}</mark>` : cell.figure;
}

/** Labelled values, side by side. */
export function facts(entries: readonly (readonly [string, string])[]): Markup {
  const items = entries.map(
    ([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`,
  );
  return markup`<dl>${items}</dl>`;
}

export function aside(text: string): Markup {
  return markup`<p class="aside">${text}</p>`;
}

export function bullets(items: readonly string[]): Markup {
  return markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

/** Words to be typed. A line never breaks at a flag's hyphen. */
export function typed(lead: string, words: readonly string[]): Markup {
  return markup`<p>${lead}${words.map((word) => markup` <code>${word}</code>`)}</p>`;
}

export function subheading(text: string): Markup {
  return markup`<h3>${text}</h3>`;
}

export function fold(summary: string, content: Content): Markup {
  return markup`<details><summary>${summary}</summary>${content}</details>`;
}
