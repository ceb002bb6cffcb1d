export const manifest = {
  name: 'decade',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Adds $decade, %initials{} and the search era:1990s.',
  category: 'paths',
};

export function setup({ add, options }) {
  const { suffix } = options({ suffix: 's' });
  const decadeOf = (year) => (year ? `${year - (year % 10)}${suffix}` : '');

  add.field('item', 'decade', (item) => decadeOf(item.get('year')));

  add.templateFunction('initials', {
    arity: [1, 1],
    pure: true,
    call: ([text]) => (text.match(/(?<!\S)\S/gu) ?? []).join(''),
  });

  add.namedQuery('item', 'era', (pattern, library) => {
    const first = parseInt(pattern, 10);
    return library.ids('item', `year:${first}..${first + 9}`);
  });
}
