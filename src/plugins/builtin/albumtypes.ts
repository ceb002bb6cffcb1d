import type { ConfigSection, PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'albumtypes',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Adds $atypes, an album’s types in brackets, such as [EP][Live].',
  category: 'paths',
};

const VARIOUS_ARTISTS_ID = '89ad4ac3-39f7-470e-963a-56509c546377';

const DEFAULT_TYPES: (ConfigSection | string)[] = [
  { ep: 'EP' },
  { single: 'Single' },
  { soundtrack: 'OST' },
  { live: 'Live' },
  { compilation: 'Anthology' },
  { remix: 'Remix' },
];

export function setup({ options, add }: PluginContext): void {
  const { types, ignore_va, bracket } = options({ types: DEFAULT_TYPES, ignore_va: ['compilation'], bracket: '[]' });
  const [open, close] = [...bracket].length === 2 ? [...bracket] : ['', ''];
  const labels = types
    .flatMap((entry) => (typeof entry === 'string' ? [] : Object.entries(entry)))
    .filter(([, label]) => label)
    .map(([type, label]) => ({ type, text: `${open}${String(label)}${close}` }));

  add.field('album', 'atypes', {
    compute(ids, library) {
      const artists = library.column('album', 'mb_albumartistid', ids);
      return library.column('album', 'albumtypes', ids).map((own, row) => {
        const ignored = artists[row] === VARIOUS_ARTISTS_ID ? ignore_va : [];
        const shown = labels.filter(({ type }) => Array.isArray(own) && own.includes(type) && !ignored.includes(type));
        return shown.map(({ text }) => text).join('');
      });
    },
  });
}
