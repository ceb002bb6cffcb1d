import type { ModelKind, Values } from '../../library/fields.js';
import { describeDifferences, highlightDifference } from '../../operations/describe.js';
import type { CommandCall, CommandConsole } from '../types.js';

/** A line for each field of `after`: `  title: old -> new`. */
export const fieldChanges = (
  { session, console }: CommandCall,
  kind: ModelKind,
  before: Values,
  after: Values,
): string[] => describeDifferences(session.library, { kind, before, after }, console.paint).map((line) => `  ${line}`);

/** As beets lays them out: in two columns where they fit, and otherwise on two lines each. */
export function printPathChanges(console: CommandConsole, changes: readonly (readonly [string, string])[]): void {
  const widest = changes.reduce((width, [from, to]) => Math.max(width, from.length, to.length), 0);
  const inColumns = widest <= (console.width - 4) / 2;
  if (inColumns && changes.length > 0) console.print(`${'Source'.padEnd(widest + 4)} Destination`);
  for (const [from, to] of changes) {
    const [source, destination] = highlightDifference(console.paint, from, to);
    if (inColumns) console.print(`${source} ${' '.repeat(widest - from.length)} -> ${destination}`);
    else console.print(`${source} \n  -> ${destination}`);
  }
}
