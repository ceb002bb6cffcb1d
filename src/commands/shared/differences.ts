import type { FieldValue, ModelKind, Values } from '../../library/fields.js';
import type { CommandCall, CommandConsole } from '../types.js';

/** Both texts, with what lies between their common start and end in colour. */
function highlight({ paint }: CommandConsole, before: string, after: string): [string, string] {
  const [old, fresh] = [[...before], [...after]];
  const most = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === fresh[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const marked = (text: string[], color: 'text_diff_added' | 'text_diff_removed'): string =>
    text.slice(0, head).join('') +
    paint(color, text.slice(head, text.length - tail).join('')) +
    text.slice(text.length - tail).join('');
  return [marked(old, 'text_diff_removed'), marked(fresh, 'text_diff_added')];
}

/** A line for each field of `after`: `  title: old -> new`. */
export function fieldChanges(
  { session, console }: CommandCall,
  kind: ModelKind,
  before: Values,
  after: Values,
): string[] {
  const shown = (field: string, value: FieldValue = null): string =>
    value === null ? '' : session.library.templates.formatValue(kind, field, value);
  return Object.keys(after)
    .filter((field) => field !== 'mtime' && field !== 'filesize')
    .map((field) => {
      const [old, fresh] = highlight(console, shown(field, before[field]), shown(field, after[field]));
      const isNew = (before[field] ?? null) === null && !session.library.typeOf(kind, field);
      return isNew ? `  ${field}: ${fresh}` : `  ${field}: ${old} -> ${fresh}`;
    });
}

/** As beets lays them out: in two columns where they fit, and otherwise on two lines each. */
export function printPathChanges(console: CommandConsole, changes: readonly (readonly [string, string])[]): void {
  const widest = changes.reduce((width, [from, to]) => Math.max(width, from.length, to.length), 0);
  const inColumns = widest <= (console.width - 4) / 2;
  if (inColumns && changes.length > 0) console.print(`${'Source'.padEnd(widest + 4)} Destination`);
  for (const [from, to] of changes) {
    const [source, destination] = highlight(console, from, to);
    if (inColumns) console.print(`${source} ${' '.repeat(widest - from.length)} -> ${destination}`);
    else console.print(`${source} \n  -> ${destination}`);
  }
}
