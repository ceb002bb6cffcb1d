// Amounts as commands print them, in English and as beets does.
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

/** In the largest unit that leaves at least 1. Each step is a unit's name and how many of it make the next. */
function scaled(amount: number, steps: readonly (readonly [string, number])[], last: string): string {
  for (const [unit, inNext] of steps) {
    if (amount < inNext) return `${amount.toFixed(1)} ${unit}`;
    amount /= inNext;
  }
  return `${amount.toFixed(1)} ${last}`;
}

const BYTES = ['B', 'KiB', 'MiB', 'GiB', 'TiB'].map((unit) => [unit, 1024] as const);
const SECONDS = Object.entries({ seconds: 60, minutes: 60, hours: 24, days: 7, weeks: 52, years: 10 });

export const humanBytes = (bytes: number): string => scaled(bytes, BYTES, 'PiB');
export const humanSeconds = (seconds: number): string => scaled(seconds, SECONDS, 'decades');
