import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { IncompleteAlbum } from '../../operations/findings/health.js';
import type { ModelKind } from '../../library/fields.js';
import { play } from '../player/queue.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { useLoad } from '../shared/use-load.js';
import { hrefOf, navigate } from '../state/route.js';
import { edit, removeTracks } from '../state/selection.js';
import { overviewService } from './service.js';

const PAGE = 50;
const ALBUM = '$albumartist – $album';

interface Closable {
  onClose: () => void;
}

/** Each id's text by a template. */
function useTexts(kind: ModelKind, ids: number[], template: string): (id: number) => string {
  const { data } = useLoad(async () => {
    const texts = await overviewService.format(kind, ids, template);
    return new Map(ids.map((id, n) => [id, texts[n]]));
  }, [ids.join()]);
  return (id) => data?.get(id) ?? '…';
}

interface ListProps<Entry> extends Closable {
  title: string;
  advice: ComponentChildren;
  entries: Entry[];
  action?: VNode;
  Rows: (props: { shown: Entry[] }) => VNode;
}

function FindingList<Entry>({ title, advice, entries, action, Rows, onClose }: ListProps<Entry>): VNode {
  const [limit, setLimit] = useState(PAGE);
  return (
    <Dialog
      title={title}
      wide
      onClose={onClose}
      actions={
        <>
          {action}
          <Button onClick={onClose}>Done</Button>
        </>
      }
    >
      <p class="muted">{entries.length > 0 ? advice : 'None are left.'}</p>
      <ul class="plain-list findings">
        <Rows shown={entries.slice(0, limit)} />
      </ul>
      {entries.length > limit && <Button onClick={() => setLimit(limit + PAGE)}>Show more</Button>}
    </Dialog>
  );
}

function CoverRows({ shown }: { shown: number[] }): VNode {
  const nameOf = useTexts('album', shown, ALBUM);
  return (
    <>
      {shown.map((id) => (
        <li key={id}>
          <a class="grow" href={hrefOf('album', { id: String(id) })}>
            {nameOf(id)}
          </a>
          <Button small icon="image" onClick={() => edit('album', [id])}>
            Add a cover
          </Button>
        </li>
      ))}
    </>
  );
}

export function LackingCovers({ ids, onClose }: Closable & { ids: number[] }): VNode {
  const advice = (
    <>
      Add a picture of your own, or turn on fetchart in <a href={hrefOf('plugins')}>Plugins</a> and run{' '}
      <code>fetchart</code> in the console to look them all up.
    </>
  );
  return <FindingList title="Albums with no cover" advice={advice} entries={ids} Rows={CoverRows} onClose={onClose} />;
}

function IncompleteRows({ shown }: { shown: IncompleteAlbum[] }): VNode {
  const nameOf = useTexts(
    'album',
    shown.map(({ id }) => id),
    ALBUM,
  );
  return (
    <>
      {shown.map(({ id, present, expected }) => (
        <li key={id}>
          <a class="grow" href={hrefOf('album', { id: String(id) })}>
            {nameOf(id)}
          </a>
          <span class="muted">
            {present} of {expected} tracks
          </span>
        </li>
      ))}
    </>
  );
}

export function IncompleteAlbums({ albums, onClose }: Closable & { albums: IncompleteAlbum[] }): VNode {
  return (
    <FindingList
      title="Incomplete albums"
      advice="Import the missing tracks, or open an album to correct its track numbers and total."
      entries={albums}
      Rows={IncompleteRows}
      action={
        <Button icon="import" onClick={() => navigate('import')}>
          Import tracks
        </Button>
      }
      onClose={onClose}
    />
  );
}

function DuplicateRows({ shown }: { shown: number[][] }): VNode {
  const nameOf = useTexts('item', shown.flat(), '$artist – $title');
  const qualityOf = useTexts('item', shown.flat(), '%if{$album,$album,No album} · $format · $bitrate · $length');
  const pathOf = useTexts('item', shown.flat(), '$path');
  return (
    <>
      {shown.map((group) => (
        <li key={group[0]} class="duplicates">
          <strong>{nameOf(group[0] ?? 0)}</strong>
          {group.map((id) => (
            <div key={id} class="row">
              <Button small kind="quiet" icon="play" label="Play this copy" onClick={() => play([id])} />
              <span class="grow mono">{pathOf(id)}</span>
              <small class="muted">{qualityOf(id)}</small>
              <Button small icon="trash" onClick={() => removeTracks([id])}>
                Remove
              </Button>
            </div>
          ))}
        </li>
      ))}
    </>
  );
}

export function Duplicates({ groups, onClose }: Closable & { groups: number[][] }): VNode {
  return (
    <FindingList
      title="Duplicates"
      advice="Keep the better copy and remove the rest. A removal can be undone."
      entries={groups}
      Rows={DuplicateRows}
      onClose={onClose}
    />
  );
}
