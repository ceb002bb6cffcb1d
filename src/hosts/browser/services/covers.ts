import type { ModelKind } from '../../../library/fields.js';
import { coverPlaces, hasCover, loadCover, type CoverPlaces } from '../../../operations/covers/find.js';
import type { Workspace } from '../types.js';

export interface Thumbnail {
  /** Changes when the cover may have. */
  version: string;
  image: Blob;
}

export interface CoversService {
  /** A small copy of the cover. The last one made still serves while the folder cannot be reached. */
  thumbnail(kind: ModelKind, id: number): Promise<Thumbnail | undefined>;
  /** Those of the albums that have no cover anywhere. */
  lacking(ids: number[]): Promise<number[]>;
}

const SIDE = 400;

async function shrink(cover: Blob): Promise<Blob> {
  const bitmap = await createImageBitmap(cover);
  const scale = Math.min(1, SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = new OffscreenCanvas(Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale));
  const context = canvas.getContext('2d');
  if (context) context.imageSmoothingQuality = 'high';
  context?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  return canvas.convertToBlob({ type: 'image/jpeg', quality: 0.85 });
}

const versionOf = ({ own, track, inFolder }: CoverPlaces): string =>
  [own, track, inFolder].map((file) => (file ? `${file.size}-${file.lastModified}` : '')).join('/');

export default function coversService({ session, folder }: Workspace): CoversService {
  const { library, host } = session;
  // A browser may have no Cache Storage to give, as in a private window. Thumbnails are then made each time.
  const opening = caches.open(`chard-covers-${folder.id}`).catch(() => undefined);

  async function placesOf(kind: ModelKind, id: number): Promise<CoverPlaces | undefined> {
    const model = kind === 'album' ? library.album(id) : library.item(id);
    const places = model && (await coverPlaces(host.files, model, session.config.art_filename));
    return (places?.own ?? places?.track) && places;
  }

  return {
    async thumbnail(kind, id) {
      const [cache, places] = await Promise.all([opening, placesOf(kind, id)]);
      const key = `/${kind}/${id}`;
      const kept = await cache?.match(key);
      const keptVersion = kept?.headers.get('ETag') ?? '';
      const version = places ? versionOf(places) : keptVersion;
      let image = version === keptVersion ? await kept?.blob() : undefined;
      if (!image && places) {
        const cover = await loadCover(places);
        // An empty image records that there is none, or none that can be decoded.
        image = (cover && (await shrink(cover).catch(() => undefined))) ?? new Blob();
        await cache?.put(key, new Response(image, { headers: { ETag: version } })).catch(() => undefined);
      }
      return image?.size ? { version, image } : undefined;
    },

    async lacking(ids) {
      const lacks = async (id: number): Promise<number[]> => {
        const places = await placesOf('album', id);
        return places && !(await hasCover(places)) ? [id] : [];
      };
      return (await Promise.all(ids.map(lacks))).flat();
    },
  };
}
