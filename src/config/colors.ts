const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const hues = (prefix: string, first: number): [string, number[]][] => HUES.map((hue, n) => [prefix + hue, [first + n]]);

const CODES = new Map<string, number[]>([
  ...hues('', 30),
  ...hues('bg_', 40),
  ...hues('bright_', 90),
  ...hues('bg_bright_', 100),
  ...Object.entries({ normal: [0], bold: [1], faint: [2], italic: [3], underline: [4], inverse: [7] }),
  ...Object.entries({ blink_slow: [5], blink_rapid: [6], conceal: [8], crossed_out: [9] }),
  // The names of beets 1.
  ...hues('dark', 30),
  ...Object.entries({ brown: [33], purple: [35], teal: [36], lightgray: [37] }),
  ...Object.entries({ darkgray: [1, 30], fuchsia: [1, 35], turquoise: [1, 36] }),
]);

export const COLOR_WORDS: readonly string[] = [...CODES.keys()];

/** What a word of `ui.colors` means to a terminal. */
export const sgrCodes = (word: string): number[] | undefined => CODES.get(word.toLowerCase());
