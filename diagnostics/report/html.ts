import { printable } from 'breakwise';

/** Text that is already markup. Whatever else reaches a page is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** A template whose values stay text, in an element or in a quoted attribute, in HTML or in SVG. */
export function markup(pieces: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(pieces.reduce((text, piece, i) => text + escaped(values[i - 1]) + piece));
}

function escaped(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === undefined) return '';
  if (Array.isArray(content)) return content.map(escaped).join('');
  return printable(String(content)).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
