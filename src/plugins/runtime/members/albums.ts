import { folderAboveDiscs } from '../../../albums/disc-folders.js';
import { groupIntoAlbums } from '../../../albums/grouping.js';
import { asGuesses } from '../../../albums/marks.js';
import { albumValues } from '../../../albums/values.js';
import { planCheckedEdit } from '../../../operations/edit/plan-edit.js';
import { expectArgument } from '../../../util/errors.js';
import type { AlbumsMembers } from '../../api/albums.js';
import { copyData } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';
import { expectChanges } from './arguments.js';

/** A track of the library has a `values` too, but that is a method, and would read as having no tags. */
function expectTracks<Track extends { values: unknown }>(
  tracks: readonly Track[],
  isWhole: (track: Track) => boolean = () => true,
): void {
  expectArgument(
    Array.isArray(tracks) && tracks.every((track: Track) => typeof track?.values === 'object' && isWhole(track)),
    'tracks',
    'a list such as items.map((item) => ({ path: item.path, values: item.values() }))',
  );
}

export function albumsMembers({ operations }: PluginScope): AlbumsMembers {
  return {
    albums: {
      group(tracks) {
        expectTracks(tracks, (track) => typeof track.path === 'string');
        return groupIntoAlbums(tracks);
      },
      folder: (folder) => folderAboveDiscs(folder),
      values(tracks) {
        expectTracks(tracks);
        return albumValues(tracks, operations.config.va_name);
      },
      guess(values, guesses) {
        expectArgument(typeof values === 'object' && values !== null, 'values', 'a track’s values');
        expectArgument(
          typeof guesses === 'object' && guesses !== null,
          'guesses',
          'an object such as { title: "Dawn" }',
        );
        return asGuesses(values, guesses);
      },
      async fromNames(tracks) {
        expectTracks(tracks, (track) => typeof track.path === 'string');
        return (await import('../../../filenames/missing-tags.js')).missingTags(tracks);
      },
      async planEdit(changes, options) {
        expectChanges(changes);
        return copyData(await planCheckedEdit(operations, changes, options));
      },
    },
  };
}
