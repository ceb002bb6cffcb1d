export const manifest = {
  name: 'recent',
  version: '1.0.0',
  api: 2,
  authors: ['Chard'],
  description: 'Lists the tracks that the last change touched.',
  category: 'library',
};

export function setup({ add, on, library, settings, format, msg, error }) {
  on('after_batch', ({ items }) => {
    if (items.length > 0) settings.set('tracks', items);
  });

  add.catalogue('de', { 'Nothing has changed yet.': 'Es wurde noch nichts geändert.' });

  function recentTracks() {
    const ids = settings.get('tracks');
    if (!ids) throw error(msg('no-changes', 'Nothing has changed yet.'));
    return ids.filter((id) => library.item(id));
  }

  add.namedQuery('item', 'recent', recentTracks);

  add.command({
    name: 'recent',
    help: 'list the tracks that the last change touched',
    options: [{ name: 'format', short: 'f', value: 'TEMPLATE', help: 'print with this template' }],
    run({ console, options }) {
      const lines = format.models('item', recentTracks(), options.value('format'));
      for (const line of lines) console.print(line);
      console.note(format.count(lines.length, 'track'));
    },
  });
}
