import { mapAll } from '../../changes/helpers.js';
import { msg } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Album } from '../../library/types.js';
import { imageType } from '../../tags/index.js';
import { ChardError } from '../../util/errors.js';
import { basename } from '../../util/path.js';
import { findCover, hasPicture, type CoverContext } from './find.js';
import { planCoverFiles } from './set.js';
import type { CoverEdit, CoverPlan, CoverState } from './types.js';

const TRACKS_LOOKED_AT = 100;
/** FLAC's limit, less its picture's header, so that no format is left out of an album. */
const LARGEST_COVER = 2 ** 24 - 1024;
const EMBEDDABLE = ['image/jpeg', 'image/png'];

function wholeAlbums(library: LibraryCore, tracks: readonly number[]): Album[] {
  const chosen = new Set(tracks);
  const albums = [...new Set(library.column('item', 'album_id', tracks))].flatMap(
    (id) => library.album(Number(id)) ?? [],
  );
  return albums.filter((album) => album.items().every(({ id }) => chosen.has(id)));
}

/** The cover that these tracks show now, and where it is kept. */
export async function coverState(context: CoverContext, tracks: readonly number[]): Promise<CoverState> {
  const { library, host } = context;
  const albums = wholeAlbums(library, tracks);
  const model = albums[0] ?? library.item(tracks[0] ?? 0);
  const paths = tracks.slice(0, TRACKS_LOOKED_AT).flatMap((id) => library.item(id)?.path ?? []);
  const cover = model && (await findCover(context, model));
  const found = await mapAll(paths, (path) => hasPicture(host.files.open(path)));
  // Copied, since a File goes stale once it is replaced.
  const bytes = cover && new Uint8Array(await cover.data.arrayBuffer());
  return {
    image: bytes && new Blob([bytes]),
    extension: (bytes && imageType(bytes)?.extension) ?? '',
    file: cover && cover.source !== 'tags' ? basename(cover.path) : undefined,
    tracks: tracks.length,
    embedded: found.filter(Boolean).length,
    looked: found.length,
    wholeAlbums: albums.length,
  };
}

async function checkImage(image: Blob, inTags: boolean): Promise<{ bytes: Uint8Array; extension: string }> {
  if (image.size > LARGEST_COVER)
    throw new ChardError(msg('cover-too-large', 'That image is 16 MB or more. Choose a smaller one.'));
  const bytes = new Uint8Array(await image.arrayBuffer());
  const type = imageType(bytes);
  if (!type) throw new ChardError(msg('not-an-image', 'That file is not an image.'));
  if (inTags && !EMBEDDABLE.includes(type.mime)) {
    throw new ChardError(
      msg(
        'cover-not-embeddable',
        'Players show only JPEG and PNG covers from tags. Choose one of those, or save this one as a file alone.',
      ),
    );
  }
  return { bytes, extension: type.extension };
}

/** Sets or removes the cover of some tracks, and of the albums that they make up whole. */
export async function planCover(
  context: CoverContext,
  tracks: readonly number[],
  { image, inTags, asFile }: CoverEdit,
): Promise<CoverPlan> {
  const checked = image && (await checkImage(image, inTags));
  const count = tracks.length;
  const inFiles = checked
    ? msg('cover-embedded', 'The cover will be embedded in {count, plural, one {# file} other {# files}}.', { count })
    : msg('cover-taken-out', 'The cover will be taken out of {count, plural, one {# file} other {# files}}.', {
        count,
      });
  const cover = checked && { data: image, extension: checked.extension };
  const covers = asFile ? wholeAlbums(context.library, tracks).map(({ id }) => ({ album: id, cover })) : [];
  const { steps, effects } = await planCoverFiles(context, covers, { replace: true });
  return {
    embedded: inTags ? (checked?.bytes ?? null) : undefined,
    steps,
    effects: inTags ? [inFiles, ...effects] : effects,
  };
}
