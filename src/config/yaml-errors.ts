import type { YAMLError } from 'yaml';

export const QUOTE_IT = "If it is meant as text, put the whole value in single quotes: '...'.";

/** beets takes an unquoted value that starts with `%`, and a comment right after a closing quote. */
export const isAcceptedByBeets = ({ code, message }: YAMLError): boolean =>
  (code === 'BAD_SCALAR_START' && message.endsWith('%')) || message.startsWith('Comments must be separated');

interface Explanation {
  reason: string;
  from: number;
  to: number;
}

/** The cause and cure in the user's terms, and the line to blame, which may come before the one where YAML gave up. */
export function explainYamlError(error: YAMLError, text: string): Explanation {
  const lineAt = (offset: number): [from: number, to: number] => {
    const end = text.indexOf('\n', offset);
    return [offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1, end < 0 ? text.length : end];
  };
  const [from, to] = lineAt(Math.min(error.pos[0], text.trimEnd().length));
  const reason =
    error.code === 'RESOURCE_EXHAUSTION' ? 'This is nested over 100 deep.' : cure(error, text.slice(from, to));
  if (reason) return { reason, from, to };

  const unclosed = /Missing closing (.)quote|end with a (.)/.exec(error.message);
  if (unclosed) {
    const closer = unclosed[1] ?? unclosed[2] ?? '';
    const opener = { ']': '[', '}': '{' }[closer] ?? closer;
    const [start, end] = lineAt(Math.max(0, text.lastIndexOf(opener, error.pos[0] - 1)));
    const hint = opener === closer ? '' : ` ${QUOTE_IT}`;
    return { reason: `This ${opener} is never closed. Add the ${closer}.${hint}`, from: start, to: end };
  }
  if (error.code === 'BLOCK_AS_IMPLICIT_KEY') {
    const [start, end] = lineAt(Math.min(to + 1, text.length));
    return { reason: 'This line is indented under a key that already has a value. Line it up.', from: start, to: end };
  }
  const indentation = error.code === 'BAD_INDENT' ? ' Line it up with the other keys of its section.' : '';
  return { reason: `${error.message.replace(/\.$/, '')}.${indentation}`, from, to };
}

function cure({ code }: YAMLError, line: string): string | undefined {
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line)) return 'This line is indented with a tab. Use spaces.';
  if (line.startsWith('```')) return 'These backticks are Markdown, not YAML. Remove the lines that hold them.';
  if (code === 'MULTIPLE_DOCS') return 'A config is one YAML document. Remove this "---".';
  if (code === 'BAD_DQ_ESCAPE') return "A backslash has a meaning inside double quotes. Use single quotes: '...'.";

  const [, key, value = ''] = /^\s*([^\s#].*?):\s+(.*)$/.exec(line) ?? [];
  if (key === undefined) {
    if (/^\s*[\w-]+:\S/.test(line)) return 'Put a space after the colon.';
    return /^\s*[\w-]+\s*=/.test(line) ? 'Write a colon and a space in place of "=".' : undefined;
  }
  if (/^[[{]/.test(key)) return `A key that starts with ${key[0]} needs single quotes: '${key}'.`;
  const quoted = `Put it in single quotes: '${value.replaceAll("'", "''")}'`;
  const template = /^[[{].*[\]}]\s*[^\s#]/.test(value) || /^[@`*&!|>,]./.test(value);
  if (template) return `A value that starts with ${value[0]} is not text to YAML. ${quoted}`;
  if (/^[^'"[{].*:(\s|$)/.test(value)) return `A value that holds a colon and a space is not text to YAML. ${quoted}`;
  return undefined;
}
