import { ChardError, msg } from '../../api/index.js';

interface Span {
  label: string;
  from: number;
  to: number;
}

/** Gives the label for a year. With `extrapolate`, a year in no bucket gets one of the commonest length and form. */
export function yearBuckets(labels: readonly string[], extrapolate: boolean): (year: number) => string | undefined {
  const spans: Span[] = labels
    .map((label) => ({ label, years: yearsIn(label) }))
    .sort((a, b) => a.years.from - b.years.from)
    .map(({ label, years: { from, to } }, n, all) => {
      const next = all[n + 1]?.years.from;
      return { label, from, to: to ?? (next === undefined ? new Date().getFullYear() : next - 1) };
    });
  const byLength = spans.map(({ from, to }) => Math.max(1, to - from + 1)).sort((a, b) => a - b);
  const length = commonest(byLength, String);
  const model = commonest(spans, ({ label }) => label.replace(/\d/g, '0'));

  return (year) => {
    const declared = spans.find(({ from, to }) => from <= year && year <= to);
    // Year 0 is a track with no year.
    if (declared || !extrapolate || !model || !length || year === 0) return declared?.label;
    const before = spans.findLast(({ to }) => to < year);
    const after = spans.find(({ from }) => from > year);
    const origin = before ? before.to + 1 : (after?.from ?? year);
    const from = origin + Math.floor((year - origin) / length) * length;
    return relabel(model.label, from, Math.min(from + length, after?.from ?? Infinity) - 1);
  };
}

/** In `1985-05`, the short year is the first one from 1985 on that ends so. */
function yearsIn(label: string): { from: number; to: number | undefined } {
  const [from, ...rest] = (label.match(/\d+/g) ?? []).map(Number);
  if (from === undefined || from < 100)
    throw new ChardError(
      msg('bucket-without-year', 'the bucket "{label}" must start with a year of four digits', { label }),
    );
  const to = rest.at(-1);
  return { from, to: to === undefined || to >= 100 ? to : from + ((to - (from % 100) + 100) % 100) };
}

/** The last of those whose key is the most frequent. */
function commonest<Entry>(entries: readonly Entry[], keyOf: (entry: Entry) => string): Entry | undefined {
  const count = (entry: Entry): number => entries.filter((other) => keyOf(other) === keyOf(entry)).length;
  return entries.toSorted((a, b) => count(a) - count(b)).at(-1);
}

function relabel(model: string, from: number, to: number): string {
  const [, before, first = '', between, second = '', after] = /^(\D*)(\d+)(\D*)(\d*)(\D*)/.exec(model) ?? [];
  return `${before}${String(from).slice(-first.length)}${between}${second && String(to).slice(-second.length)}${after}`;
}
