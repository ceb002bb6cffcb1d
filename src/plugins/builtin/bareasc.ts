import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'bareasc',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Searches without accents: #dvorak finds Dvořák.',
  category: 'queries',
};

export function setup(context: PluginContext): void {
  const { prefix } = context.options({ prefix: '#' });
  const { library, format } = context;

  context.add.queryPrefix(prefix, (pattern) => {
    const ignoresCase = pattern === pattern.toLowerCase();
    const bare = (text: string): string => {
      const ascii = context.asciify(text);
      return ignoresCase ? ascii.toLowerCase() : ascii;
    };
    const wanted = bare(pattern);
    return (value) => bare(value).includes(wanted);
  });

  context.add.command({
    name: 'bareasc',
    help: 'list tracks or albums in plain ASCII',
    usage: '[QUERY]',
    options: [
      { name: 'album', short: 'a', help: 'list albums' },
      { name: 'path', short: 'p', help: 'print paths' },
      { name: 'format', short: 'f', value: 'FORMAT', help: 'print with this template' },
    ],
    run({ console, options, query }) {
      const kind = options.flag('album') ? 'album' : 'item';
      const template = options.flag('path') ? '$path' : options.value('format');
      for (const line of format.models(kind, library.ids(kind, query), template)) console.print(context.asciify(line));
    },
  });
}
