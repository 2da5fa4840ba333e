import type { PlotOptions } from '@observablehq/plot';

export interface Chart {
  /** What its file is named after. It starts with a word of ours. */
  name: string;
  title: string;
  /** A small chart takes a third of the page's width, and a wide one all of it. */
  size: 'wide' | 'small';
  /** Of the plot, without its title and key. */
  height: number;
  key?: KeyEntry[];
  /** A wide chart is drawn twice, so that a phone gets text of full size. */
  plot(width: number): PlotOptions;
}

export interface KeyEntry {
  label: string;
  colour: string;
  /** Default: a line. */
  shape?: 'band';
  dash?: string;
}

export const FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";

/** Blue and orange are Okabe and Ito's, which every common kind of colour blindness tells apart. */
export const COLOURS = {
  ink: '#1c2530',
  muted: '#566270',
  grey: '#8792a0',
  faint: '#e2e6eb',
  wash: '#f5f7f9',
  blue: '#0072b2',
  midBlue: '#8fc1e0',
  paleBlue: '#cfe4f2',
  orange: '#d55e00',
  paleOrange: '#fbe8d8',
};

export const DASHED = '5 3';

/** For lines that share a plot. Each differs in its dashes as well as its colour. */
export const LINES: Pick<KeyEntry, 'colour' | 'dash'>[] = [
  { colour: COLOURS.blue },
  { colour: '#e69f00', dash: '7 3' },
  { colour: COLOURS.ink, dash: '2 3' },
  { colour: '#56b4e9', dash: '9 3 2 3' },
];

/** A generous width for one character of a label, in pixels. */
export const CHARACTER = 7;
