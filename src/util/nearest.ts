import { msg, type Message } from '../i18n/message.js';

/** The name that `typed` is most likely a slip for, or `undefined` when none is close. */
export function nearest(typed: string, names: Iterable<string>): string | undefined {
  const wanted = typed.toLowerCase();
  let limit = Math.min(3, Math.max(1, Math.floor(wanted.length / 3)));
  let best: string | undefined;
  for (const name of names) {
    if (Math.abs(name.length - wanted.length) > limit) continue;
    const distance = editDistance(wanted, name.toLowerCase());
    if (distance > limit || distance >= wanted.length) continue;
    best = name;
    limit = distance - 1;
  }
  return best;
}

/** "Did you mean …?", to follow a message: `sentences(msg(...), suggestion(typed, names))`. */
export function suggestion(typed: string, names: Iterable<string>): Message | undefined {
  const name = nearest(typed, names);
  return name === undefined ? undefined : msg('did-you-mean', 'Did you mean {name}?', { name });
}

/** Two swapped neighbours count as one edit. */
function editDistance(a: string, b: string): number {
  let earlier: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, replaced, swapped ? earlier[j - 2]! + 1 : Infinity);
    }
    [earlier, above] = [above, row];
  }
  return above[b.length]!;
}
