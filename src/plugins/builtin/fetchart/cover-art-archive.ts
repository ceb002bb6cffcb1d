// https://musicbrainz.org/doc/Cover_Art_Archive/API
import type { PluginContext } from '../../api/index.js';

export interface ArchiveOptions {
  coverart_url: string;
  /** Take the largest thumbnail that is no wider. 0 takes the original. */
  maxwidth: number;
}

export type Download = { data: Blob; extension: string };

interface Listing {
  images?: { front?: boolean; image?: string; thumbnails?: Record<string, string> }[];
}

const LARGEST_MB = 32;
const TIMEOUT = 60_000;
const WIDTHS = [1200, 500, 250];

/** By its first bytes: servers mislabel images, and an error page must not become a cover. */
async function extensionOf(image: Blob): Promise<string | undefined> {
  const start = String.fromCharCode(...new Uint8Array(await image.slice(0, 12).arrayBuffer()));
  if (start.startsWith('\xff\xd8\xff')) return '.jpg';
  if (start.startsWith('\x89PNG')) return '.png';
  return start.startsWith('RIFF') && start.endsWith('WEBP') ? '.webp' : undefined;
}

async function readImage(response: Response): Promise<Download> {
  const reader = response.body?.getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    parts.push(part.value);
    size += part.value.length;
    if (size <= LARGEST_MB * 2 ** 20) continue;
    await reader?.cancel();
    throw new Error(`the image is over ${LARGEST_MB} MB`);
  }
  const data = new Blob(parts);
  const extension = await extensionOf(data);
  if (!extension) throw new Error('what it sent is no JPEG, PNG or WebP image');
  return { data, extension };
}

/** The front cover of a release or release group, or `undefined` when the archive has none. Throws when it fails. */
export async function fetchFront(
  fetch: PluginContext['fetch'],
  options: ArchiveOptions,
  kind: 'release' | 'release-group',
  id: string,
  signal?: AbortSignal,
): Promise<Download | undefined> {
  if (!/^[0-9a-f-]{36}$/i.test(id)) return undefined;
  const home = `${options.coverart_url.replace(/\/+$/, '')}/${kind}/${id}`;
  async function get(url: string): Promise<Response | undefined> {
    const limits = [AbortSignal.timeout(TIMEOUT), ...(signal ? [signal] : [])];
    const response = await fetch(url, { signal: AbortSignal.any(limits) });
    if (response.ok) return response;
    await response.body?.cancel();
    if (response.status === 404) return undefined;
    throw new Error(`HTTP ${response.status}`);
  }
  let failure: unknown;
  const note = (cause: unknown): undefined => {
    signal?.throwIfAborted();
    failure = cause;
  };

  const listing = await get(home)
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
    const image = await get(url)
      .then((response) => response && readImage(response))
      .catch(note);
    if (image) return image;
  }
  if (!failure) return undefined;
  const reason = failure instanceof TypeError ? 'it cannot be reached' : (failure as Error).message;
  throw new Error(`No cover from the Cover Art Archive: ${reason}`, { cause: failure });
}
