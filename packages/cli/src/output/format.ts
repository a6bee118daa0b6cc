import type { Value } from '@statbook/core';
import type { Screen } from './screen.js';

const MAX_DECIMALS = 9;

/** `1234567.5` as `1,234,567.5`. Intl would add more to the start of a command than all the rest of its work. */
export function grouped(value: number): string {
  return String(value).replace(/^-?\d{4,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** `1 subject`, `2,000 subjects`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function rounded(value: number): number {
  return Number(Math.abs(value) < 1 ? value.toPrecision(4) : value.toFixed(3));
}

/** A value for the eye on a terminal, and exactly in a pipe. */
export function formatValue(value: Value, { isTerminal }: Screen): string {
  if (!isTerminal) return String(value);
  if (typeof value === 'boolean') return value ? '✓' : '·';
  // More decimals than any exact value has mark a ratio or a float, which reads better short.
  return grouped(Number(value.toFixed(MAX_DECIMALS)) === value ? value : rounded(value));
}

/** `1536` as `1.54 kB`. */
export function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  const rough = Number(bytes.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(rough, 1)) / 3), units.length - 1);
  return `${rough / 1000 ** power} ${units[power]}`;
}
