import { computed } from '@preact/signals';
import { locale, t } from '../state/language.js';

// All of these follow the language: call them while rendering.

const numbers = computed(() => new Intl.NumberFormat(locale.value));

export const formatNumber = (value: number): string => numbers.value.format(value);

/** `a, b, c`; with `and`, `a, b and c`; with `or`, `a, b or c`. */
export function formatList(items: Iterable<string>, last?: 'and' | 'or'): string {
  // Chard's English is British, with no comma before the last item.
  if (locale.value === 'en' && !last) return [...items].join(', ');
  const language = locale.value === 'en' ? 'en-GB' : locale.value;
  const type = last === 'or' ? 'disjunction' : 'conjunction';
  return new Intl.ListFormat(language, { type, style: last ? 'long' : 'narrow' }).format(items);
}

const dateFormat = (options: Intl.DateTimeFormatOptions) =>
  // With no translation, dates are written as the browser writes them: English has no one order.
  computed(() => new Intl.DateTimeFormat(locale.value === 'en' ? undefined : locale.value, options));
const dates = dateFormat({ dateStyle: 'medium' });
const times = dateFormat({ dateStyle: 'medium', timeStyle: 'short' });

export const formatDate = (time: number | Date): string => dates.value.format(time);
export const formatDateTime = (time: number | Date): string => times.value.format(time);

/** `535 tracks`, or `12 of 535 tracks`. */
export const shareOfTracks = (count: number, total: number): string =>
  count === total
    ? t('{count, plural, one {# track} other {# tracks}}', { count })
    : t('{count, number} of {total, plural, one {# track} other {# tracks}}', { count, total });

export const shareOfAlbums = (count: number, total: number): string =>
  count === total
    ? t('{count, plural, one {# album} other {# albums}}', { count })
    : t('{count, number} of {total, plural, one {# album} other {# albums}}', { count, total });

export function formatBytes(bytes: number): string {
  if (bytes < 1e3) return t('{size, plural, one {# byte} other {# bytes}}', { size: Math.round(bytes) });
  if (bytes < 1e6) return t('{size, number} KB', { size: Math.round(bytes / 1e3) });
  if (bytes < 1e9) return t('{size, number, ::.0} MB', { size: bytes / 1e6 });
  if (bytes < 1e12) return t('{size, number, ::.0} GB', { size: bytes / 1e9 });
  return t('{size, number, ::.0} TB', { size: bytes / 1e12 });
}

/** `3:07`. */
export const formatClock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** `42 minutes`, `3.5 days`. */
export function formatDuration(seconds: number): string {
  if (seconds < 120) return t('{count, plural, one {# second} other {# seconds}}', { count: Math.round(seconds) });
  if (seconds < 2 * 3600)
    return t('{count, plural, one {# minute} other {# minutes}}', { count: Math.round(seconds / 60) });
  if (seconds < 2 * 86_400) return t('{count, number, ::.0} hours', { count: seconds / 3600 });
  return t('{count, number, ::.0} days', { count: seconds / 86_400 });
}
