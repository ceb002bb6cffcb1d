import { countOf } from '../../util/count.js';
import type { Step } from '../../changes/types.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Album } from '../../library/types.js';
import { ChardError } from '../../util/errors.js';
import { basename, dirname } from '../../util/path.js';
import { sameBytes } from '../../util/same-bytes.js';
import { albumFolder } from '../../albums/disc-folders.js';
import type { OperationContext } from '../context.js';
import { imageType, inspect } from '../../tags/index.js';
import { coverPlaces, loadCover } from './find.js';
import { tracksOf } from '../edit/form.js';
import type { CoverEdit, CoverState, Target } from '../edit/types.js';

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

/** Above the discs' folders where they have one in common, and else beside the first track. */
function coverFolder(album: Album): string {
  const folder = dirname(album.items()[0]!.path);
  return albumFolder(folder) === dirname(folder) ? dirname(folder) : folder;
}

export async function coverState({ library, host, config }: OperationContext, target: Target): Promise<CoverState> {
  const tracks = tracksOf(library, target);
  const albums = wholeAlbums(library, tracks);
  const model = albums[0] ?? library.item(tracks[0] ?? 0);
  const places = model && (await coverPlaces(host.files, model, config.art_filename));
  const image = places && (await loadCover(places));
  const hasPicture = (id: number): Promise<boolean> =>
    host.files
      .open(library.item(id)!.path)
      .then(inspect)
      .then(
        (found) => found.hasPicture,
        () => false,
      );
  const found = await Promise.all(tracks.slice(0, TRACKS_LOOKED_AT).map(hasPicture));
  // Copied, since a File goes stale once it is replaced.
  const bytes = image && new Uint8Array(await image.arrayBuffer());
  return {
    image: bytes && new Blob([bytes]),
    extension: (bytes && imageType(bytes)?.extension) ?? '',
    file: image instanceof File ? image.name : undefined,
    tracks: tracks.length,
    embedded: found.filter(Boolean).length,
    looked: found.length,
    wholeAlbums: albums.length,
  };
}

async function checkImage({ image, inTags }: CoverEdit): Promise<{ data: Uint8Array; extension: string } | null> {
  if (!image) return null;
  if (image.size > LARGEST_COVER) throw new ChardError('That image is 16 MB or more. Choose a smaller one.');
  const data = new Uint8Array(await image.arrayBuffer());
  const type = imageType(data);
  if (!type) throw new ChardError('That file is not an image.');
  if (inTags && !EMBEDDABLE.includes(type.mime)) {
    throw new ChardError(
      'Players show only JPEG and PNG covers from tags. Choose one of those, or save this one as a file alone.',
    );
  }
  return { data, extension: type.extension };
}

export interface CoverPlan {
  /** For the tag write of each track. `undefined` leaves the tags' pictures alone. */
  embedded: Uint8Array | null | undefined;
  steps: Step[];
  effects: string[];
}

export async function planCover(
  { library, host: { files }, config }: OperationContext,
  tracks: number[],
  edit: CoverEdit,
): Promise<CoverPlan> {
  const image = await checkImage(edit);
  const plan: CoverPlan = { embedded: edit.inTags ? (image?.data ?? null) : undefined, steps: [], effects: [] };
  const inFiles = countOf(tracks.length, 'file');
  if (edit.inTags)
    plan.effects.push(
      image ? `The cover will be embedded in ${inFiles}.` : `The cover will be taken out of ${inFiles}.`,
    );
  if (!edit.asFile) return plan;

  const allAlbums = library.ids('album');
  const owners = new Map(
    library.column('album', 'artpath', allAlbums, { stored: true }).map((path, row) => [path, allAlbums[row]]),
  );
  for (const album of wholeAlbums(library, tracks)) {
    const { own } = await coverPlaces(files, album, config.art_filename);
    const old = own && String(album.stored('artpath'));
    if (own && edit.image && (await sameBytes(own, edit.image))) continue;
    const folder = coverFolder(album);
    const path =
      image && library.paths.artDestination(album.id, folder, image.extension, { legalName: files.legalName });
    if (path && (owners.get(path) ?? album.id) !== album.id) {
      plan.effects.push(
        `No cover file is saved for “${String(album.get('album'))}”: ${basename(path)} there is another album’s.`,
      );
      continue;
    }
    if (old && old !== path) {
      plan.steps.push({ kind: 'trash', path: old, artOf: album.id });
      plan.effects.push(`${old} will go to the trash.`);
    }
    if (!path) continue;
    owners.set(path, album.id);
    plan.steps.push({ kind: 'write', path, data: image.data, replace: true, artOf: album.id });
    plan.effects.push(`${path} will be ${(await files.stat(path)) ? 'replaced' : 'saved'}.`);
  }
  return plan;
}
