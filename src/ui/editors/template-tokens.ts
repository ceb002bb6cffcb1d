export interface Token {
  type: string;
  from: number;
  to: number;
}

const PIECES = /(?<escape>\$[$%},])|(?<field>\$\{[^}]+\}|\$[\p{L}\p{N}_]+)|(?<open>%[\p{L}\p{N}_]+\{)|[,}/]/gu;

/** For colour alone, so that it needs no round trip. What a template means, and its mistakes, come from the engine. */
export function tokenizeTemplate(text: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: piece, index: from, groups } of text.matchAll(PIECES)) {
    const add = (type: string): unknown => tokens.push({ type, from, to: from + piece.length });
    if (groups?.escape) add('escape');
    else if (groups?.field) add('field');
    else if (piece === '/') add('separator');
    else if (groups?.open || depth > 0) {
      add('function');
      depth += groups?.open ? 1 : piece === '}' ? -1 : 0;
    }
  }
  return tokens;
}
