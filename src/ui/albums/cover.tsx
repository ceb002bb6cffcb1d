import './cover.css';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ModelKind } from '../../library/fields.js';
import { access } from '../state/access.js';
import { settledRevision } from '../state/worker.js';
import { knownThumbnail, loadThumbnail } from './thumbnails.js';

const hueOf = (name: string): number =>
  [...name].reduce((hash, letter) => (hash * 31 + (letter.codePointAt(0) ?? 0)) % 360, 7);

/** A cover, or a plain sleeve in a colour of the name's own. Give it a `key` of its id. */
export function Cover({ kind, id, name }: { kind: ModelKind; id: number; name: string }): VNode {
  const [url, setUrl] = useState(() => knownThumbnail(kind, id));
  useEffect(() => {
    const gone = new AbortController();
    void loadThumbnail(kind, id, gone.signal).then((loaded) => gone.signal.aborted || setUrl(loaded));
    return () => gone.abort();
  }, [id, settledRevision.value, access.value]);
  return (
    <div class="cover" style={{ '--hue': String(hueOf(name)) }}>
      {url && <img src={url} alt="" decoding="async" />}
    </div>
  );
}
