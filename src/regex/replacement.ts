import { msg } from '../i18n/message.js';
import { badEscape, Scanner } from './scanner.js';
import type { Tree } from './tree.js';

/** Plain text, and the numbers of groups to put between it. */
export type Replacement = readonly (string | number)[];

export function parseReplacement(text: string, { groupCount, groupNames }: Tree): Replacement {
  const scanner: Scanner = new Scanner(text, 'replacement');
  const pieces: (string | number)[] = [];
  while (!scanner.atEnd) {
    const start = scanner.at;
    // Python leaves a backslash before punctuation as it is.
    const plain = scanner.take(/[^\\]+|\\[^\\a-z\d]/iy)?.[0];
    const [reference, name, digits] = (!plain && scanner.take(/\\g<([^>]*)>|\\(?![0-7]{3})([1-9]\d?)/y)) || [];
    if (plain) {
      pieces.push(plain);
    } else if (reference) {
      const group = name ?? digits!;
      const index = /^\d+$/.test(group) ? Number(group) : groupNames.get(group);
      if (index === undefined || index > groupCount)
        scanner.fail(msg('unknown-group', 'the pattern has no group {group}', { group }), start);
      pieces.push(index);
    } else {
      if (scanner.take(/\\[xuUN]/y)) scanner.fail(badEscape(text.slice(start, start + 2)), start);
      scanner.at++;
      pieces.push(String.fromCodePoint(scanner.escaped(/0[0-7]{0,2}|[0-7]{3}/y)));
    }
  }
  return pieces;
}
