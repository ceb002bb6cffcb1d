import type { VNode } from 'preact';
import { Dialog } from '../shared/dialog.js';
import { phrase, t } from '../state/language.js';

type Row = readonly [term: string, meaning: string];

const SEARCHES: Row[] = [
  ['night river', phrase('Both words, in a title, artist, album or genre')],
  ['artist:"blue harbour"', phrase('A phrase, in one field')],
  ['year:1990..1999', phrase('A range')],
  ['added:-2w..', phrase('Added in the last two weeks')],
  ['^format:MP3', phrase('All but these')],
  ['jazz , blues', phrase('Either')],
  ['title::^The', phrase('A regular expression')],
  ['year- album+', phrase('Newest first, then by album')],
];

const keys = (): Row[] => [
  ['/', phrase('Search')],
  [t('Ctrl+K'), phrase('Open or close the console')],
  [t('Arrows'), phrase('Move in the table; with Shift, select')],
  [t('Ctrl+A'), phrase('Select every track found')],
  [t('Space'), phrase('Add the track to the selection, or take it out')],
  [t('Enter'), phrase('Play')],
  ['Q', phrase('Add to the queue')],
  ['F2', phrase('Edit the cell')],
  ['E', phrase('Edit the selected tracks')],
  [t('Delete'), phrase('Remove the selected tracks')],
];

const tidyKeys = (): Row[] => [
  [t('Space'), phrase('Tick the row, or untick it')],
  [t('Enter'), phrase('Edit the value')],
  [t('Delete'), phrase('Reject the row')],
  ['A, S, R', phrase('Accept, skip or reject its whole group')],
  [t('Ctrl+A'), phrase('Tick all that is listed; with Shift, untick it')],
  ['[, ]', phrase('Go to the group before, or after')],
  ['←, →', phrase('Fold or unfold')],
  ['P, C', phrase('Try a pattern, or a code page, on the album')],
  [t('Ctrl+Enter'), phrase('Apply')],
];

export default function Help({ onClose }: { onClose: () => void }): VNode {
  const table = (title: string, rows: Row[], Term: 'code' | 'kbd'): VNode => (
    <section class="stack">
      <h3>{title}</h3>
      <table class="table">
        {rows.map(([term, meaning]) => (
          <tr key={term}>
            <th scope="row">
              <Term>{term}</Term>
            </th>
            <td>{t(meaning)}</td>
          </tr>
        ))}
      </table>
    </section>
  );
  return (
    <Dialog title={t('Help')} wide onClose={onClose}>
      <div class="help" tabIndex={0}>
        {table(t('Searching'), SEARCHES, 'code')}
        {table(t('Keys'), keys(), 'kbd')}
        {table(t('Keys in Tidy'), tidyKeys(), 'kbd')}
      </div>
    </Dialog>
  );
}
