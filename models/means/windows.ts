import { checkInteger, InputError } from 'breakwise';

export const HAR_WINDOWS: readonly number[] = [1, 5, 22];

const WINDOW_NAMES: Record<number, string> = { 1: 'daily', 5: 'weekly', 22: 'monthly' };

export function windowName(window: number): string {
  return WINDOW_NAMES[window] ?? `average${window}`;
}

export function averageWeights(window: number): number[] {
  return new Array<number>(window).fill(1 / window);
}

export function checkWindows(windows: readonly number[]): readonly number[] {
  if (!Array.isArray(windows) || windows.length === 0 || new Set(windows).size < windows.length) {
    throw new InputError('HAR windows must be a list of distinct lengths, such as 1,5,22.');
  }
  return windows.map((window) => checkInteger('A HAR window', window, { min: 1, max: 10_000 }));
}
