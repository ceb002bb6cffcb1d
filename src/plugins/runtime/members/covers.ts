import { labelled } from '../../../changes/label.js';
import { msg } from '../../../i18n/message.js';
import { embeddedCover, findCover } from '../../../operations/covers/find.js';
import { findInFolders } from '../../../operations/covers/folders.js';
import { embeddingSteps, planCoverFiles } from '../../../operations/covers/set.js';
import { expectArgument } from '../../../util/errors.js';
import type { AlbumCover, CoversMembers } from '../../api/covers.js';
import { copyData } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';
import { expectId, expectIds, expectModel } from './arguments.js';

const isCover = (cover: AlbumCover['cover'] | undefined): boolean =>
  cover === null ||
  (typeof cover === 'object' &&
    ('path' in cover ? typeof cover.path === 'string' : cover.data instanceof Blob && /^\.\w+$/.test(cover.extension)));

export function coversMembers({ operations }: PluginScope): CoversMembers {
  return {
    covers: {
      async find(model) {
        expectModel(model);
        const own = model.kind === 'album' ? operations.library.album(model.id) : operations.library.item(model.id);
        return own && findCover(operations, own);
      },
      async findInFolders(files, folders, search) {
        expectArgument(typeof files?.list === 'function', 'files', 'a folder, such as context.files');
        expectArgument(Array.isArray(folders), 'folders', 'a list of paths');
        return findInFolders(files, folders, search);
      },
      async embedded(file) {
        expectArgument(file instanceof Blob, 'file', 'a Blob, such as files.open gives');
        return embeddedCover(file);
      },
      async shrink(image, maxWidth, quality) {
        expectArgument(image instanceof Uint8Array, 'image', 'a Uint8Array');
        expectArgument(maxWidth >= 1, 'maxWidth', 'a number of pixels');
        const { shrinkImage } = await import('../../../operations/covers/shrink.js');
        return shrinkImage(operations, image, { maxWidth, quality });
      },

      async planFiles(covers, options) {
        expectArgument(
          Array.isArray(covers) && covers.every((each?: AlbumCover) => isCover(each?.cover)),
          'covers',
          'a list of { album, cover }, where cover is { path }, { data, extension } or null',
        );
        for (const { album } of covers) expectId(album, 'album');
        const { steps, notes } = await planCoverFiles(operations, covers, options);
        const count = covers.length - notes.length;
        const title = covers.every(({ cover }) => cover)
          ? msg('add-covers', 'Add {count, plural, one {# cover} other {# covers}}', { count })
          : msg('change-covers', 'Change {count, plural, one {# cover} other {# covers}}', { count });
        return copyData({ ...labelled(title), steps, notes });
      },

      async planEmbedding(tracks, image, options) {
        expectIds(tracks, 'tracks');
        expectArgument(image === null || image instanceof Uint8Array, 'image', 'a Uint8Array or null');
        const title = image
          ? msg('embed-cover', 'Embed a cover')
          : msg('remove-embedded-covers', 'Remove embedded covers');
        return {
          ...labelled(title),
          steps: await embeddingSteps(operations, Array.from(tracks), image, options),
          notes: [],
        };
      },
    },
  };
}
