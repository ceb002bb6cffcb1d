import { readFileSync } from 'node:fs';
import { createLibrary } from '../../src/index.js';
import { Home } from '../support/chard-program.js';
import type { FrontEnd } from './front-end.js';

/** The built `chard` program, a process for each step. */
export async function throughCommand(config: string): Promise<FrontEnd> {
  const home = new Home();
  const settings = `directory: ${home.path('music')}\nlibrary: ${home.path('library.db')}\n${config}`;
  home.configure(settings);
  async function chard(...words: string[]) {
    const { status, error } = home.chard(...words);
    if (status !== 0) throw new Error(error);
  }
  return {
    home,
    scan: () => chard('scan'),
    edit(query, fields, { albums, write = true } = {}) {
      const assignments = Object.entries(fields).map(([field, text]) => `${field}=${text}`);
      return chard('modify', '-y', '-M', write ? '-w' : '-W', ...(albums ? ['-a'] : []), query, ...assignments);
    },
    organize: () => chard('move', '--hold-untitled'),
    remove: (query, { trash } = {}) => chard('remove', '-f', ...(trash ? ['-d'] : []), query),
    import: (folder) => chard('import', '-A', folder),
    undo: () => chard('undo'),
    async findings() {
      const { findings } = JSON.parse(home.chard('check', '--json').out);
      return Object.fromEntries(findings.map(({ id, count }) => [id, count]));
    },
    backUp: (file) => chard('backup', file),
    restore: (file) => chard('restore', '-y', file),
    async read(look) {
      const library = await createLibrary({ config: settings, database: readFileSync(home.path('library.db')) });
      try {
        return look(library.items('path+'), library.albums().length);
      } finally {
        await library.close();
      }
    },
  };
}
