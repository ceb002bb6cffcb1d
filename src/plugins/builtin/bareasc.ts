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
  const { library, config } = context;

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
    run({ console, options, query, signal }) {
      const albums = options.flag('album');
      const usual = albums ? config.format_album : config.format_item;
      const template = options.flag('path') ? '$path' : (options.value('format') ?? usual);
      for (const model of albums ? library.albums(query) : library.items(query)) {
        signal.throwIfAborted();
        console.print(context.asciify(model.format(template)));
      }
    },
  });
}
