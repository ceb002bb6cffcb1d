import type { ModelKind } from '../../../library/fields.js';
import { coverCandidates, loadCover, type CoverCandidate } from '../../../operations/covers/find.js';
import type { Workspace } from '../types.js';

export interface Thumbnail {
  /** Changes when the cover may have. */
  version: string;
  image: Blob;
}

export interface CoversService {
  /** A small copy of the cover. The last one made still serves while the folder cannot be reached. */
  thumbnail(kind: ModelKind, id: number): Promise<Thumbnail | undefined>;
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

const versionOf = (candidates: readonly CoverCandidate[]): string =>
  candidates.map(({ source, file }) => `${source}-${file.size}-${file.lastModified}`).join('/');

export default function coversService({ session, folder }: Workspace): CoversService {
  const { library } = session;
  // A browser may have no Cache Storage to give, as in a private window. Thumbnails are then made each time.
  const opening = caches.open(`chard-covers-${folder.id}`).catch(() => undefined);

  async function candidatesOf(kind: ModelKind, id: number): Promise<CoverCandidate[]> {
    const model = kind === 'album' ? library.album(id) : library.item(id);
    return model ? coverCandidates(session, model) : [];
  }

  return {
    async thumbnail(kind, id) {
      const [cache, candidates] = await Promise.all([opening, candidatesOf(kind, id)]);
      const key = `/${kind}/${id}`;
      const kept = await cache?.match(key);
      const keptVersion = kept?.headers.get('ETag') ?? '';
      const version = candidates.length > 0 ? versionOf(candidates) : keptVersion;
      let image = version === keptVersion ? await kept?.blob() : undefined;
      if (!image && candidates.length > 0) {
        const cover = await loadCover(candidates);
        // An empty image records that there is none, or none that can be decoded.
        image = (cover && (await shrink(cover.data).catch(() => undefined))) ?? new Blob();
        await cache?.put(key, new Response(image, { headers: { ETag: version } })).catch(() => undefined);
      }
      return image?.size ? { version, image } : undefined;
    },
  };
}
