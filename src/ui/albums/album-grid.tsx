import './albums.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Row } from '../../hosts/browser/services/library.js';
import { AlbumMenu } from '../actions/action-buttons.js';
import type { LoadedRows } from '../browse/use-rows.js';
import { play } from '../player/queue.js';
import { Button } from '../shared/button.js';
import { useVirtualWindow } from '../shared/virtual-list.js';
import { t } from '../state/language.js';
import { libraryService } from '../state/library.js';
import { hrefOf } from '../state/route.js';
import { Cover } from './cover.js';

export const CARD_FIELDS = ['album', 'albumartist', 'year'];

export const tracksOfAlbum = (id: number): { kind: 'item'; query: string } => ({
  kind: 'item',
  query: `album_id:${id} disc+ track+`,
});

const LEAST_WIDTH = 150;
const GAP = 20;
const CAPTION = 66;

/** Where the grid was scrolled to, for coming back from an album's page. */
let left = { key: '', top: 0 };

export function AlbumGrid({ rows }: { rows: LoadedRows }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const count = rows.data?.count ?? 0;
  const across = Math.max(2, Math.floor((width + GAP) / (LEAST_WIDTH + GAP)));
  const rowHeight = Math.ceil(Math.max(100, (width + GAP) / across - GAP)) + CAPTION;
  const view = useVirtualWindow(scroller, Math.ceil(count / across), rowHeight);
  const [start, end] = [view.start * across, Math.min(count, view.end * across)];

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => rows.show(start, end), [start, end]);
  useLayoutEffect(
    () => void (width > 0 && scroller.current?.scrollTo({ top: left.key === rows.key ? left.top : 0 })),
    [rows.key, width > 0],
  );

  const layout = {
    ...view.style,
    gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))`,
    gridAutoRows: `${rowHeight}px`,
    columnGap: `${GAP}px`,
  };
  return (
    <div
      ref={scroller}
      class="album-grid virtual-list"
      onScroll={(event) => (left = { key: rows.key, top: event.currentTarget.scrollTop })}
    >
      <ul class="plain-list" aria-label={t('Albums')} style={layout}>
        {Array.from({ length: width && Math.max(0, end - start) }, (_, offset) => {
          const row = rows.at(start + offset);
          return row ? <AlbumCard key={row.id} row={row} /> : <li key={`unloaded ${offset}`} />;
        })}
      </ul>
    </div>
  );
}

function AlbumCard({ row: { id, cells } }: { row: Row }): VNode {
  const [album, artist, year] = cells;
  const name = album || t('No title');
  return (
    <li class="album-card">
      <a href={hrefOf('album', { id: String(id) })} title={name}>
        <Cover kind="album" id={id} name={name} />
        <strong class="truncate">{name}</strong>
        <small class="muted">
          <span class="truncate grow">{artist}</span> {year}
        </small>
      </a>
      <Button
        kind="primary"
        icon="play"
        label={t('Play {name}', { name })}
        onClick={() => play(libraryService.ids(tracksOfAlbum(id)))}
      />
      <AlbumMenu id={id} name={name} />
    </li>
  );
}
