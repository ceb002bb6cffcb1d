import type { VNode } from 'preact';
import { formatNumber } from '../../util/count.js';
import { enqueue, play } from '../player/queue.js';
import { Button } from '../shared/button.js';
import { navigate } from '../state/route.js';
import { edit, removeTracks, selection } from '../state/selection.js';
import type { Selecting } from './use-selecting.js';

export function SelectionBar({
  selecting: { selectAll, withSelected },
  count,
}: {
  selecting: Selecting;
  count: number;
}): VNode | null {
  const { size } = selection.value;
  if (size === 0) return null;
  return (
    <div class="selection-bar row" role="group" aria-label="Selected tracks">
      <strong role="status">{formatNumber(size)} selected</strong>
      {size < count && (
        <Button kind="quiet" small onClick={selectAll}>
          Select all
        </Button>
      )}
      <span class="grow" />
      <Button small icon="play" title="Play (Enter)" onClick={() => withSelected(play)}>
        Play
      </Button>
      <Button small icon="queue" title="Add to the queue (Q)" onClick={() => withSelected(enqueue)}>
        Queue
      </Button>
      <Button small icon="search" title="Look the tags up online" onClick={() => navigate('import')}>
        Look up
      </Button>
      <Button small icon="trash" title="Remove (Delete)" onClick={() => withSelected(removeTracks)}>
        Remove
      </Button>
      <Button
        small
        kind="primary"
        icon="edit"
        title="Edit (E)"
        onClick={() => withSelected((ids) => edit('item', ids))}
      >
        Edit
      </Button>
      <Button small kind="quiet" icon="close" label="Select none" onClick={() => (selection.value = new Set())} />
    </div>
  );
}
