// https://musicbrainz.org/doc/Cover_Art_Archive/API
import { ChardError, msg, reasonOf, type PluginContext, type RequestOptions } from '../../api/index.js';

export interface ArchiveOptions {
  coverart_url: string;
  /** Take the largest thumbnail that is no wider. 0 takes the original. */
  maxwidth: number;
}

export type Download = { data: Blob; extension: string };

interface Listing {
  images?: { front?: boolean; image?: string; thumbnails?: Record<string, string> }[];
}

const IMAGE_LIMITS = { maxBytes: 32 * 2 ** 20, timeout: 60 };
/** The releases of one group all ask for the group's listing. */
const LISTING_CACHE_SECONDS = 300;
const WIDTHS = [1200, 500, 250];
const EXTENSIONS = ['.jpg', '.png', '.webp'];

/** By its first bytes: servers mislabel images, and an error page must not become a cover. */
async function readImage(response: Response, imageType: PluginContext['imageType']): Promise<Download> {
  const bytes = new Uint8Array(await response.arrayBuffer());
  const { extension = '' } = imageType(bytes) ?? {};
  if (!EXTENSIONS.includes(extension))
    throw new ChardError(msg('not-an-image', 'what it sent is no JPEG, PNG or WebP image'));
  return { data: new Blob([bytes]), extension };
}

const isJson = (response: Response): Promise<boolean> => response.json().then(Boolean, () => false);

/** The front cover of a release or release group, or `undefined` when the archive has none. Throws when it fails. */
export async function fetchFront(
  { request, imageType }: Pick<PluginContext, 'request' | 'imageType'>,
  options: ArchiveOptions,
  kind: 'release' | 'release-group',
  id: string,
  signal?: AbortSignal,
): Promise<Download | undefined> {
  if (!/^[0-9a-f-]{36}$/i.test(id)) return undefined;
  const home = `${options.coverart_url.replace(/\/+$/, '')}/${kind}/${id}`;
  async function get(url: string, how: RequestOptions): Promise<Response | undefined> {
    const response = await request(url, { ...how, signal, allowStatus: [404] });
    return response.status === 404 ? undefined : response;
  }
  let failure: unknown;
  const note = (cause: unknown): undefined => {
    signal?.throwIfAborted();
    // The archive's other addresses would each be asked about in turn.
    if (reasonOf(cause).code === 'host-not-allowed') throw cause;
    failure = cause;
  };

  const listing = await get(home, { cacheFor: LISTING_CACHE_SECONDS, cacheIf: isJson })
    .then((response) => (response?.json() ?? { images: [] }) as Listing | Promise<Listing>)
    .catch(note);
  const front = listing?.images?.find((image) => image.front);
  if (listing && !front) return undefined;

  // Some of the archive's mirrors do not let a page read from them, so there are several addresses to try.
  const widths = WIDTHS.filter((width) => width <= (options.maxwidth ? Math.max(options.maxwidth, 250) : Infinity));
  const listed = [options.maxwidth ? undefined : front?.image, ...widths.map((width) => front?.thumbnails?.[width])];
  const urls = listed
    .filter((url): url is string => /^https?:\/\//.test(url ?? ''))
    .map((url) => (home.startsWith('https:') ? url.replace(/^http:/, 'https:') : url));
  for (const url of [...urls, `${home}/front${options.maxwidth ? `-${widths[0]}` : ''}`]) {
    const image = await get(url, IMAGE_LIMITS)
      .then((response) => response && readImage(response, imageType))
      .catch(note);
    if (image) return image;
  }
  if (!failure) return undefined;
  const reason = reasonOf(failure);
  throw new ChardError(msg('cover-archive-failed', 'No cover from the Cover Art Archive: {reason}', { reason }), {
    cause: failure,
  });
}
