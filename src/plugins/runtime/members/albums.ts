import { folderAboveDiscs } from '../../../albums/disc-folders.js';
import { groupIntoAlbums } from '../../../albums/grouping.js';
import { albumValues } from '../../../albums/values.js';
import { planCheckedEdit } from '../../../operations/edit/plan-edit.js';
import type { AlbumsMembers } from '../../api/albums.js';
import { copyData } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';

export function albumsMembers({ operations }: PluginScope): AlbumsMembers {
  return {
    albums: {
      group: (tracks) => groupIntoAlbums(tracks),
      folder: (folder) => folderAboveDiscs(folder),
      values: (tracks) => albumValues(tracks, operations.config.va_name),
      planEdit: async (changes, options) => copyData(await planCheckedEdit(operations, changes, options)),
    },
  };
}
