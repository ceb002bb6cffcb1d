import { createClient } from './client.js';

export const manifest = {
  name: 'catalogue',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Tags imports from a catalogue server of your own.',
  category: 'metadata',
};

export function setup({ add, options, fetch, log }) {
  const { url, token, label } = options({ url: '', token: '', label: '' }, ['token']);
  if (!url) throw new Error('catalogue.url is not set');
  const get = createClient(fetch, url, token);

  add.metadataSource({
    name: 'Catalogue',
    async searchAlbums({ artist, album }, signal) {
      log.debug(`searching for ${artist} - ${album}`);
      const releases = await (await get('releases', { artist, album }, signal)).json();
      return releases.map((release) => ({ ...release, data_source: 'Catalogue' }));
    },
  });

  add.distanceTerm({
    key: 'favourite_label',
    weight: 1,
    album: (items, release) => (label ? Number(release.label !== label) : undefined),
  });

  add.coverProvider({
    name: 'Catalogue',
    async find({ album, remote, signal }) {
      if (!remote) return undefined;
      const response = await get('cover', { album: album.album }, signal);
      return { data: await response.blob(), extension: '.png' };
    },
  });

  add.importStage({
    run(task) {
      for (const track of task.tracks) track.values.came_from = task.paths[0];
    },
  });

  add.importChoice({ key: 'l', label: 'Later', run: () => ({ action: 'skip' }) });
}
