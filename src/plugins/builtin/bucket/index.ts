import { ChardError, msg } from '../../api/index.js';
import type { PluginContext, PluginManifest } from '../../api/index.js';
import { yearBuckets } from './years.js';

export const manifest: PluginManifest = {
  name: 'bucket',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Adds %bucket{}, which files a name under A-F, or a year under 1980s.',
  category: 'paths',
};

export function setup({ options, add, regex }: PluginContext): void {
  const settings = options({
    bucket_year: [] as string[],
    bucket_alpha: [] as string[],
    bucket_alpha_regex: {} as Record<string, unknown>,
    extrapolate: false,
  });
  const bucketOfYear = yearBuckets(settings.bucket_year, settings.extrapolate);
  const own = new Map(Object.entries(settings.bucket_alpha_regex));
  const ranges = settings.bucket_alpha.map((label) => {
    return { label, pattern: own.has(label) ? regex(String(own.get(label))) : regex(initialsOf(label)) };
  });

  function bucket(text: string, by: string): string {
    if (by === 'year' || (!by && /^\d{4}$/.test(text))) {
      if (!/^\s*\d+\s*$/.test(text)) throw new ChardError(msg('not-a-year', '"{text}" is not a year', { text }));
      return bucketOfYear(Number(text)) ?? text;
    }
    return ranges.find(({ pattern }) => pattern.match(text))?.label ?? ([...text][0] ?? '').toUpperCase();
  }
  add.templateFunction('bucket', { arity: [1, 2], pure: true, call: ([text = '', by = '']) => bucket(text, by) });
}

const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyz';

/** A label such as `A-F` or `ABC` stands for all from its lowest letter or digit to its highest. */
function initialsOf(label: string): string {
  const ends = (label.toLowerCase().match(/[\p{L}\p{N}]/gu) ?? []).sort();
  const [first, last] = [ends[0], ends.at(-1)];
  if (!first || !last)
    throw new ChardError(
      msg('bucket-without-letters', 'the bucket "{label}" has no letter or digit; give it a bucket_alpha_regex', {
        label,
      }),
    );
  if (!ALPHABET.includes(last)) return `[${first}-${last}${first.toUpperCase()}-${last.toUpperCase()}]`;
  const initials = ALPHABET.slice(ALPHABET.indexOf(first), ALPHABET.indexOf(last) + 1);
  return `[${initials}${initials.toUpperCase()}]`;
}
