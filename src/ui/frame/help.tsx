import type { VNode } from 'preact';
import { Dialog } from '../shared/dialog.js';

const SEARCHES = [
  ['night river', 'Both words, in a title, artist, album or genre'],
  ['artist:"blue harbour"', 'A phrase, in one field'],
  ['year:1990..1999', 'A range'],
  ['added:-2w..', 'Added in the last two weeks'],
  ['^format:MP3', 'All but these'],
  ['jazz , blues', 'Either'],
  ['title::^The', 'A regular expression'],
  ['year- album+', 'Newest first, then by album'],
];

const KEYS = [
  ['/', 'Search'],
  ['Ctrl+K', 'Open or close the console'],
  ['Arrows', 'Move in the table; with Shift, select'],
  ['Ctrl+A', 'Select every track found'],
  ['Space', 'Add the track to the selection, or take it out'],
  ['Enter', 'Play'],
  ['Q', 'Add to the queue'],
  ['F2', 'Edit the cell'],
  ['E', 'Edit the selected tracks'],
  ['Delete', 'Remove the selected tracks'],
];

export default function Help({ onClose }: { onClose: () => void }): VNode {
  const table = (title: string, rows: string[][], Term: 'code' | 'kbd'): VNode => (
    <section class="stack">
      <h3>{title}</h3>
      <table class="table">
        {rows.map(([term, meaning]) => (
          <tr key={term}>
            <th scope="row">
              <Term>{term}</Term>
            </th>
            <td>{meaning}</td>
          </tr>
        ))}
      </table>
    </section>
  );
  return (
    <Dialog title="Help" wide onClose={onClose}>
      <div class="help" tabIndex={0}>
        {table('Searching', SEARCHES, 'code')}
        {table('Keys', KEYS, 'kbd')}
      </div>
    </Dialog>
  );
}
