export type Flat = 'lower' | 'upper';

/** Whether a text is all in small letters or all in capitals. `undefined` if it has both, or neither. */
export function flatCaseOf(text: string): Flat | undefined {
  if (/^[A-Z][a-z]/.test(text)) return undefined;
  const [hasSmall, hasCapital] = [/[^\P{Ll}ß]/u.test(text), /\p{Lu}/u.test(text)];
  return hasSmall === hasCapital ? undefined : hasSmall ? 'lower' : 'upper';
}

/** Such a name has its case on purpose: `k.d. long`, `dead0wl`, `blink-281`, `MGTM`, `AC/ID`. */
export const looksStyled = (name: string): boolean =>
  /\p{L}\.\p{L}|\p{L}[\d$!/]\p{L}|\p{L}-?\d/u.test(name) || /^\p{Lu}{1,4}$/u.test(name);
