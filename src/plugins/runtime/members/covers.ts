import { labelled } from '../../../changes/label.js';
import { msg } from '../../../i18n/message.js';
import { embeddedCover, findCover } from '../../../operations/covers/find.js';
import { findInFolders } from '../../../operations/covers/folders.js';
import { embeddingSteps, planCoverFiles } from '../../../operations/covers/set.js';
import { expectArgument } from '../../../util/errors.js';
import type { AlbumCover, CoversMembers } from '../../api/covers.js';
import { copyData } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';

const isCover = (cover: AlbumCover['cover'] | undefined): boolean =>
  cover === null ||
  (typeof cover === 'object' &&
    ('path' in cover ? typeof cover.path === 'string' : cover.data instanceof Blob && /^\.\w+$/.test(cover.extension)));

export function coversMembers({ operations }: PluginScope): CoversMembers {
  return {
    covers: {
      async find(model) {
        expectArgument(model?.kind === 'album' || model?.kind === 'item', 'model', 'an album or a track');
        const own = model.kind === 'album' ? operations.library.album(model.id) : operations.library.item(model.id);
        return own && findCover(operations, own);
      },
      findInFolders,
      embedded: embeddedCover,

      async planFiles(covers, options) {
        expectArgument(
          Array.isArray(covers) && covers.every((each?: AlbumCover) => isCover(each?.cover)),
          'covers',
          'a list of { album, cover }, where cover is { path }, { data, extension } or null',
        );
        const { steps, notes } = await planCoverFiles(operations, covers, options);
        const count = covers.length - notes.length;
        const title = covers.every(({ cover }) => cover)
          ? msg('add-covers', 'Add {count, plural, one {# cover} other {# covers}}', { count })
          : msg('change-covers', 'Change {count, plural, one {# cover} other {# covers}}', { count });
        return copyData({ ...labelled(title), steps, notes });
      },

      async planEmbedding(tracks, image, options) {
        expectArgument(image === null || image instanceof Uint8Array, 'image', 'a Uint8Array or null');
        const title = image
          ? msg('embed-cover', 'Embed a cover')
          : msg('remove-embedded-covers', 'Remove embedded covers');
        return { ...labelled(title), steps: await embeddingSteps(operations, tracks, image, options), notes: [] };
      },
    },
  };
}
