/** The text that a template put before and after the tag's own; or, where the tag had none, all of its text. */
export type Frame = readonly [before: string, after?: string];

/** What `text` holds inside the frame. Tag editors trim a comment, so the frame's outer spaces may be gone. */
export function inside(text: string, [before, after]: Frame): string | undefined {
  if (text.trim() === (before + (after ?? '')).trim()) return '';
  if (after === undefined) return undefined;
  const start = [before, before.trimStart()].find((part) => text.startsWith(part));
  const end = [after, after.trimEnd()].find((part) => text.endsWith(part));
  if (start === undefined || end === undefined || start.length + end.length > text.length) return undefined;
  return text.slice(start.length, text.length - end.length);
}

/** With less fixed text than this, a person's own comment could pass for the template's work, and lose words. */
const TELLING_LENGTH = 3;

/** Finds the tag's own text by the template's fixed text alone: for files that another library wrote. */
export function byShape(template: string, field: string): (text: string) => string | undefined {
  const parts: string[][] = [['']];
  let depth = 0;
  for (const [token, name] of template.matchAll(/\$\{?([\p{L}\p{N}_]+)(?:(?<=\{[^{]*)\})?|\$[$%},]|%\w+\{|[^]/gu)) {
    const fixed = parts.at(-1) ?? [];
    if (token.length > 1 && token.startsWith('%')) {
      if (depth++ === 0) fixed.push('');
    } else if (depth > 0) depth -= Number(token === '}');
    else if (name === field) parts.push(['']);
    else if (name) fixed.push('');
    else fixed.push(`${fixed.pop()}${token.startsWith('$') ? token.at(-1) : token}`);
  }
  const [before, after] = parts;
  const telling = parts.flat().join('').replace(/\s/g, '').length >= TELLING_LENGTH;
  if (!before || !after || parts.length > 2 || !telling) return () => undefined;

  const reverse = (text: string): string => [...text].reverse().join('');
  return (text) => {
    const rest = behind(`${text} `, before)?.slice(0, -1);
    const own = rest === undefined ? undefined : behind(reverse(rest), after.map(reverse).reverse());
    return own && reverse(own);
  };
}

/** What follows `pieces`, which start the text and may have anything between them. */
function behind(text: string, [first = '', ...pieces]: readonly string[]): string | undefined {
  if (!text.startsWith(first)) return undefined;
  let at = first.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, at);
    if (found < 0) return undefined;
    at = found + piece.length;
  }
  return text.slice(at);
}
