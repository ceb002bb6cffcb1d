import type { VNode } from 'preact';
import { queryTerm } from '../../syntax/query.js';
import { AlbumActions } from '../actions/action-buttons.js';
import { useRows } from '../browse/use-rows.js';
import { Icon } from '../shared/icon.js';
import { EmptyState, ErrorState, Loading } from '../shared/states.js';
import { t } from '../state/language.js';
import { hrefOf, route } from '../state/route.js';
import { TrackTable } from '../tracks/track-table.js';
import { tracksOfAlbum } from './album-grid.js';
import { Cover } from './cover.js';

const ALBUM_FIELDS = ['album', 'albumartist', 'disctotal', 'year', 'genres', 'label'];
const TRACK_FIELDS = ['track', 'title', 'artist', 'length', 'format', 'path'];

export default function AlbumPage(): VNode {
  const id = Math.max(0, Math.trunc(Number(route.value.params.id))) || 0;
  const { data, error, reload } = useRows({ kind: 'album', query: `id:${id}` }, ALBUM_FIELDS);
  const [name, artist, discs, ...facts] = data?.rows[0]?.cells ?? [];
  const tracks = useRows(tracksOfAlbum(id), Number(discs) > 1 ? ['disc', ...TRACK_FIELDS] : TRACK_FIELDS);
  if (!data || !tracks.data) return error ? <ErrorState error={error} onRetry={reload} /> : <Loading />;
  const back = (
    <a class="button quiet album-back" href={hrefOf('albums')}>
      <Icon name="left" />
      {t('All albums')}
    </a>
  );
  if (name === undefined)
    return <EmptyState icon="albums" title={t('This album is no longer in the library')} actions={back} />;
  return (
    <div class="screen">
      {back}
      <header class="album-header">
        <Cover key={id} kind="album" id={id} name={name} />
        <div class="stack grow">
          <h1>{name || t('No title')}</h1>
          {artist && (
            <a class="album-artist" href={hrefOf('albums', { q: queryTerm('albumartist', artist) })}>
              {artist}
            </a>
          )}
          <p class="muted">
            {[...facts, t('{count, plural, one {# track} other {# tracks}}', { count: tracks.data.count })]
              .filter(Boolean)
              .join(' · ')}
          </p>
          <div class="row">
            <AlbumActions id={id} />
          </div>
        </div>
      </header>
      <div class="screen-body fill">
        <TrackTable rows={tracks} />
      </div>
    </div>
  );
}
