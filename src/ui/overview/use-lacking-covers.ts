import { useEffect, useState } from 'preact/hooks';
import { coversService } from '../albums/thumbnails.js';
import { access } from '../state/access.js';
import { libraryService } from '../state/library.js';
import { attempt } from '../state/toasts.js';
import { job, revision } from '../state/worker.js';

const AT_ONCE = 16;

/** Covers are on the disk, not in the library, so the albums are gone through a few at a time while the page is open. */
export function useLackingCovers(): { ids: number[]; isComplete: boolean } {
  const [found, setFound] = useState({ ids: [] as number[], isComplete: false });
  const canLook = access.value !== 'none' && !job.value;
  useEffect(() => {
    if (!canLook) return;
    const stop = new AbortController();
    void attempt(async () => {
      const albums = [...(await libraryService.ids({ kind: 'album', query: '' }))];
      const ids: number[] = [];
      for (let start = 0; start < albums.length; start += AT_ONCE) {
        ids.push(...(await coversService.lacking(albums.slice(start, start + AT_ONCE))));
        stop.signal.throwIfAborted();
        setFound({ ids, isComplete: false });
      }
      setFound({ ids, isComplete: true });
    });
    return () => stop.abort();
  }, [canLook, revision.value]);
  return found;
}
