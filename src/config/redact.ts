import { configText, parseSource } from './source.js';
import { isEmpty, type Node } from './tree.js';
import { ConfigError } from './types.js';

const REDACTED = 'REDACTED';
const SECRET_NAME = /(^|[_-])(pass|pwd|pw|auth|cookies?|credentials?)$|passw|passphrase|secret|token|(api|[_-])key$/i;
/** Musical keys, and sections whose keys are the user's own fields and patterns. */
const NOT_SECRET = /^(paths|replace|types|item_fields|album_fields|rewrite|substitute)\.|(^|\.)initial_key$/;

/**
 * The config's text with each secret hidden: values under names that look secret or that `secretKeys` lists (dotted),
 * also where they are commented out, and passwords in URLs.
 */
export function redactConfig(source: string | Uint8Array, secretKeys: readonly string[] = []): string {
  let text = configText(source);
  const isSecretName = (name: string): boolean =>
    SECRET_NAME.test(name) || secretKeys.some((key) => key.split('.').at(-1) === name);
  // Where the text cannot be parsed, every line is treated as commented ones are.
  let lines = /^([ \t]*#[#\s-]*?([\w-]+)[ \t]*[:=][ \t]*)\S.*$/gm;
  try {
    const secrets = new Set<string>();
    const scalars: { from: number; to: number; text: string; secret: boolean }[] = [];
    const visit = (node: Node, path: string, secret: boolean): void => {
      if (node.kind === 'list') node.items.forEach((item) => visit(item, path, secret));
      else if (node.kind === 'map') {
        for (const [name, entry] of node.entries) {
          const key = path ? `${path}.${name}` : name;
          visit(
            entry.node,
            key,
            secret || secretKeys.includes(key) || (SECRET_NAME.test(name) && !NOT_SECRET.test(key)),
          );
        }
      } else if (!isEmpty(node)) {
        // A secret that an alias brings in stands at its anchor too.
        if (secret && node.aliased) secrets.add(node.text);
        scalars.push({ from: node.place.from!, to: node.place.to!, text: node.text, secret });
      }
    };
    const warnings: { message: string }[] = [];
    visit(parseSource(text, undefined, warnings), '', false);
    const hidden = new Map(scalars.filter((s) => s.secret || secrets.has(s.text)).map(({ from, to }) => [from, to]));
    for (const [from, to] of [...hidden].sort(([a], [b]) => b - a))
      text = text.slice(0, from) + REDACTED + text.slice(to);
    // The earlier of two equal keys is not in the tree.
    if (warnings.length > 0) lines = ANY_LINE;
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    lines = ANY_LINE;
  }
  return text
    .replace(lines, (line, head: string, name: string) =>
      isSecretName(name) && !NOT_SECRET.test(name) ? head + REDACTED : line,
    )
    .replace(/(:\/\/[^\s/:@]*:)[^\s/]+@/g, `$1${REDACTED}@`)
    .replace(/([?&][\w-]*(?:key|token|secret|password)=)[^\s&'"]+/gi, `$1${REDACTED}`);
}

const ANY_LINE = /^([ \t#-]*([\w-]+)[ \t]*[:=][ \t]*)\S.*$/gm;
