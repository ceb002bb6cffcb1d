import type { VNode } from 'preact';
import type { Row } from '../../hosts/browser/tidy/types.js';
import { rich, translatePlain } from '../state/language.js';
import { BeforeAfter, subjectOf } from './change.js';
import { albumName, reasonsOf, tracksName } from './rows.js';

function InFull({ row }: { row: Row }): VNode {
  if (row.type !== 'change') {
    const [name, more] =
      row.type === 'kind'
        ? [translatePlain(row.title), translatePlain(row.description)]
        : row.type === 'album'
          ? [albumName(row), row.album && row.folder]
          : [translatePlain(row.label), row.detail && translatePlain(row.detail)];
    return (
      <>
        <strong>{name}</strong>
        <small class="muted">{more}</small>
      </>
    );
  }
  const { field, before, after, path } = row.proposal;
  return (
    <>
      <span>
        <strong>{subjectOf(row.proposal)}</strong>{' '}
        <BeforeAfter before={before} after={after} isValue={field !== undefined} />
      </span>
      <small class="muted">{[reasonsOf(row), row.tracks > 1 ? tracksName(row) : path].join(' · ')}</small>
    </>
  );
}

/** All that the cursor's row has no room for, and the keys. */
export function Footer({ row }: { row: Row | undefined }): VNode {
  return (
    <footer class="tidy-footer">
      <div class="tidy-in-full" tabIndex={0}>
        {row && <InFull row={row} />}
      </div>
      <small class="tidy-keys muted">
        <span>{rich('<kbd>Space</kbd> tick')}</span>
        <span>{rich('<kbd>Enter</kbd> edit')}</span>
        <span>{rich('<kbd>Delete</kbd> reject')}</span>
        <span>{rich('<kbd>A</kbd> accept group')}</span>
        <span>{rich('<kbd>S</kbd> skip group')}</span>
        <span>{rich('<kbd>R</kbd> reject group')}</span>
      </small>
    </footer>
  );
}
