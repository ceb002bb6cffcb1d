import { countOf, formatNumber } from '../../util/count.js';

/** `535 tracks`, or `12 of 535 tracks`. */
export const shareOf = (count: number, total: number, noun: string): string =>
  `${count === total ? '' : `${formatNumber(count)} of `}${countOf(total, noun)}`;

export function formatBytes(bytes: number): string {
  const units = ['bytes', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power > 1 ? 1 : 0)} ${units[power]}`;
}

/** `3:07`. */
export const formatClock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** `42 minutes`, `3.5 days`. */
export function formatDuration(seconds: number): string {
  if (seconds < 120) return countOf(Math.round(seconds), 'second');
  if (seconds < 2 * 3600) return countOf(Math.round(seconds / 60), 'minute');
  return seconds < 2 * 86_400 ? `${(seconds / 3600).toFixed(1)} hours` : `${(seconds / 86_400).toFixed(1)} days`;
}
