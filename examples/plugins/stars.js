export const manifest = {
  name: 'stars',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Rates tracks, keeps the rating in their tags, and queues your favourites.',
  category: 'library',
};

export function setup({ add, on, library, changes, settings, enqueue }) {
  add.type('item', 'stars', { kind: 'integer' });
  add.tagMapping({ field: 'stars', type: 'integer', id3: ['TXXX:STARS'], vorbis: ['STARS'] });

  const planRating = (ids, stars) =>
    changes.planEdit(
      Array.from(ids, (id) => library.editing('item', id, { stars })),
      { write: true, label: `Give ${stars} stars` },
    );

  add.command({
    name: 'rate',
    help: 'give stars to the matching tracks',
    usage: '[QUERY]',
    options: [{ name: 'stars', short: 's', value: 'N', help: 'how many (5)' }],
    async run({ query, options, apply }) {
      await apply(await planRating(library.ids('item', query), options.value('stars') ?? 5));
    },
  });

  on('playback_start', ({ item }) => settings.set('last', item.format('$artist - $title')));
  on('playback_end', ({ finished }) => {
    if (finished) settings.set('plays', (settings.get('plays') ?? 0) + 1);
  });

  add.panel({
    title: 'Stars',
    render: ({ selection }) => [
      {
        type: 'facts',
        facts: [
          ['Favourites', library.ids('item', 'stars:5').length],
          ['Played to the end', settings.get('plays') ?? 0],
          ['Last played', settings.get('last') ?? 'nothing'],
        ],
      },
      { type: 'search', label: 'Show favourites', query: 'stars:5' },
      { type: 'button', label: 'Queue favourites', action: 'queue' },
      selection.length > 0
        ? { type: 'button', label: 'Give five stars', action: 'rate' }
        : { type: 'text', text: 'Select tracks to rate them.' },
    ],
    async act(action, { selection }) {
      if (action === 'queue') return enqueue([...library.ids('item', 'stars:5')]);
      const { problems } = await changes.apply(await planRating(selection, 5));
      if (problems.length > 0) throw new Error(problems[0].message);
    },
  });
}
