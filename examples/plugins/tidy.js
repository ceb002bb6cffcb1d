export const manifest = {
  name: 'tidy',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Finds stray spaces in titles, changes their case, and numbers albums.',
  category: 'tags',
};

const PIECE = 200;

const trimmed = (title) => title.trim().replace(/ {2,}/g, ' ');
const CASES = {
  words: (title) => title.replace(/(?<=^|\s)\p{Ll}/gu, (letter) => letter.toUpperCase()),
  lower: (title) => title.toLowerCase(),
};

export function setup({ add, library, changes, msg }) {
  function planTitles(ids, change, label) {
    const titles = library.column('item', 'title', ids, { stored: true });
    const edits = ids.map((id, n) => library.editing('item', id, { title: change(titles[n]) }));
    return changes.planEdit(edits, { write: true, label });
  }

  async function retitle(ids, change, job) {
    for (let done = 0; done < ids.length; done += PIECE) {
      job.onProgress({ done, total: ids.length });
      await job.apply(() => planTitles(ids.slice(done, done + PIECE), change));
    }
    return msg('retitled', 'Went through {count, plural, one {# title} other {# titles}}', { count: ids.length });
  }

  add.action({
    name: 'capitalise',
    kind: 'item',
    label: 'Capitalise',
    hint: 'Start each word of the title with a capital',
    run: (ids, job) => retitle(ids, CASES.words, job),
  });

  add.action({
    name: 'number',
    kind: 'album',
    label: 'Number the tracks',
    async run(ids, job) {
      const numbering = (album) =>
        Array.from(library.ids('item', `album_id:${album} disc+ track+ path+`), (id, n) =>
          library.editing('item', id, { track: n + 1 }),
        );
      for (const album of ids) await job.apply(() => changes.planEdit(numbering(album), { write: true }));
    },
  });

  add.finding({
    name: 'spaces',
    kind: 'item',
    title: 'Stray spaces',
    description: 'Titles with doubled spaces, or spaces at either end',
    find: () => library.ids('item', "'title::^ | $| {2}'"),
    fix: { label: 'Remove the spaces', plan: (ids) => planTitles(ids, trimmed, 'Remove stray spaces') },
  });

  add.proposals({
    name: 'feat',
    title: 'Guests',
    description: 'One way to write “feat.”',
    *find({ ids, values }) {
      for (const [n, artist] of values('artist').entries()) {
        const value = (artist ?? '').replace(/ (ft\.|featuring) /i, ' feat. ');
        if (value !== artist) yield { id: ids[n], field: 'artist', value, reason: 'Guests follow “feat.”', sure: true };
      }
    },
  });

  function listed({ containing = '', style = 'words', most, changing = true }) {
    const ids = library.ids('item');
    const titles = library.column('item', 'title', ids, { stored: true });
    const isListed = (title) => title.includes(containing) && (!changing || CASES[style](title) !== title);
    return Array.from(ids.filter((_, n) => isListed(titles[n])).slice(0, most));
  }

  add.screen({
    name: 'case',
    title: 'Title case',
    render: ({ inputs, selection }) => [
      { type: 'input', name: 'containing', label: 'Title contains' },
      {
        type: 'choice',
        name: 'style',
        label: 'Style',
        options: [
          ['words', 'Each Word'],
          ['lower', 'lower case'],
        ],
      },
      { type: 'number', name: 'most', label: 'At most' },
      { type: 'checkbox', name: 'changing', label: 'Only titles that would change', value: true },
      { type: 'button', label: selection.length > 0 ? 'Change the selected' : 'Change all listed', action: 'change' },
      { type: 'tracks', ids: listed(inputs), fields: ['title', 'artist', 'album'] },
    ],
    act: (action, { inputs, selection }, job) =>
      retitle(selection.length > 0 ? selection : listed(inputs), CASES[inputs.style], job),
  });
}
