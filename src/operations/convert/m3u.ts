import type { Item } from '../../library/types.js';
import { route } from '../../playlists/route.js';
import { nameToBytes } from '../../util/name-bytes.js';
import { dirname } from '../../util/path.js';

const LINE_BREAKS = /[\r\n\u0085\u2028\u2029]+/g;

/** A playlist at `list` of the tracks' files, each by the way from there. No tag or name can add a line to it. */
export function playlistBytes(list: string, tracks: readonly { item: Item; path: string }[]): Uint8Array {
  const lines = tracks.flatMap(({ item, path }) => {
    const entry = route(dirname(list), path).replace(/^#/, './#');
    if (entry !== entry.replace(LINE_BREAKS, '')) return [];
    const title = [item.get('artist'), item.get('title')].filter(Boolean).join(' - ').replace(LINE_BREAKS, ' ');
    return [`#EXTINF:${Math.round(Number(item.get('length')))},${title}`, entry];
  });
  return nameToBytes(['#EXTM3U', ...lines, ''].join('\n'));
}
