import { ChardError, msg } from '../api/index.js';
import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'the',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Moves articles to the end: %the{The Ghost} gives Ghost, The.',
  category: 'paths',
};

export function setup({ options, add, regex, log }: PluginContext): void {
  const settings = options({ the: true, a: true, format: '{0}, {1}', strip: false, patterns: [] as string[] });
  const own = settings.patterns.filter(Boolean);
  for (const pattern of own.filter((pattern) => !pattern.startsWith('^') && !pattern.endsWith('$'))) {
    log.warning(
      msg(
        'unanchored-pattern',
        'the pattern "{pattern}" has neither ^ nor $, so it matches in the middle of a name too',
        { pattern },
      ),
    );
  }
  const patterns = [...(settings.the ? ['^the\\s'] : []), ...(settings.a ? ['^an?\\s'] : []), ...own].map((pattern) =>
    regex(pattern, { ignoreCase: true }),
  );
  // A bad format is a mistake in the config, not in some track.
  fill(settings.format, ['', '']);

  function moveArticle(text: string): string {
    for (const pattern of patterns) {
      const groups = pattern.search(text)?.groups;
      if (!groups) continue;
      const article = groups[groups.length > 1 ? 1 : 0] ?? '';
      const rest = pattern.sub('', text).trim();
      const moved = settings.strip ? rest : fill(settings.format, [rest, article.trim()]).trim();
      if (moved !== text) return moved;
    }
    return text;
  }
  add.templateFunction('the', { arity: [1, 1], pure: true, call: ([text = '']) => moveArticle(text) });
}

/** Python's `str.format`, as far as two plain places go. */
function fill(format: string, parts: readonly string[]): string {
  let next = 0;
  return format.replace(/\{\{|\}\}|\{([^{}]*)\}/g, (token, place?: string) => {
    if (place === undefined) return token.charAt(0);
    const part = parts[place === '' ? next++ : Number(place)];
    if (part === undefined)
      throw new ChardError(
        msg('bad-article-format', "the.format may hold '{0}' and '{1}', but not {token}", { token }),
      );
    return part;
  });
}
