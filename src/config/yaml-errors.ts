import type { YAMLError } from 'yaml';
import { msg, sentences, type Message } from '../i18n/message.js';

export const QUOTE_IT = msg('quote-it', "If it is meant as text, put the whole value in single quotes: '...'.");
export const TOO_DEEP = msg('config-too-deep', 'This is nested over 100 deep.');

/** beets takes an unquoted value that starts with `%`, and a comment right after a closing quote. */
export const isAcceptedByBeets = ({ code, pos: [at] }: YAMLError, text: string): boolean =>
  (code === 'BAD_SCALAR_START' && text[at] === '%') ||
  (code === 'MISSING_CHAR' && text[at] === '#' && /\S/.test(text[at - 1] ?? ''));

interface Explanation {
  reason: Message;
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
  const reason = error.code === 'RESOURCE_EXHAUSTION' ? TOO_DEEP : cure(error, text.slice(from, to));
  if (reason) return { reason, from, to };

  // The yaml package has one code for all that is unclosed, and names the character only in its English.
  // eslint-disable-next-line no-restricted-syntax
  const unclosed = /Missing closing (.)quote|end with a (.)/.exec(error.message);
  if (unclosed) {
    const closer = unclosed[1] ?? unclosed[2] ?? '';
    const opener = { ']': '[', '}': '{' }[closer] ?? closer;
    const [start, end] = lineAt(Math.max(0, text.lastIndexOf(opener, error.pos[0] - 1)));
    const neverClosed = msg('unclosed', 'This {opener} is never closed. Add the {closer}.', { opener, closer });
    return { reason: sentences(neverClosed, opener !== closer && QUOTE_IT), from: start, to: end };
  }
  if (error.code === 'BLOCK_AS_IMPLICIT_KEY') {
    const [start, end] = lineAt(Math.min(to + 1, text.length));
    return {
      reason: msg('bad-indent', 'This line is indented under a key that already has a value. Line it up.'),
      from: start,
      to: end,
    };
  }
  const { message: words } = error;
  const found = msg('bad-yaml', '{words}.', { words: words.replace(/\.$/, '') });
  const advice = error.code === 'BAD_INDENT' && msg('bad-indent', 'Line it up with the other keys of its section.');
  return { reason: sentences(found, advice), from, to };
}

function cure({ code }: YAMLError, line: string): Message | undefined {
  if (code === 'TAB_AS_INDENT' || /^ *\t/.test(line))
    return msg('tab-indent', 'This line is indented with a tab. Use spaces.');
  if (line.startsWith('```'))
    return msg('markdown', 'These backticks are Markdown, not YAML. Remove the lines that hold them.');
  if (code === 'MULTIPLE_DOCS') return msg('several-documents', 'A config is one YAML document. Remove this "---".');
  if (code === 'BAD_DQ_ESCAPE')
    return msg('bad-escape', "A backslash has a meaning inside double quotes. Use single quotes: '...'.");

  const [, key, value = ''] = /^\s*([^\s#].*?):\s+(.*)$/.exec(line) ?? [];
  if (key === undefined) {
    if (/^\s*[\w-]+:\S/.test(line)) return msg('needs-space', 'Put a space after the colon.');
    return /^\s*[\w-]+\s*=/.test(line) ? msg('needs-colon', 'Write a colon and a space in place of "=".') : undefined;
  }
  if (/^[[{]/.test(key))
    return msg('needs-quotes', "A key that starts with {sign} needs single quotes: ''{key}''.", { sign: key[0]!, key });
  const quoted = `'${value.replaceAll("'", "''")}'`;
  const template = /^[[{].*[\]}]\s*[^\s#]/.test(value) || /^[@`*&!|>,]./.test(value);
  if (template)
    return msg(
      'needs-quotes',
      'A value that starts with {sign} is not text to YAML. Put it in single quotes: {quoted}',
      { sign: value[0]!, quoted },
    );
  if (/^[^'"[{].*:(\s|$)/.test(value))
    return msg(
      'needs-quotes',
      'A value that holds a colon and a space is not text to YAML. Put it in single quotes: {quoted}',
      { quoted },
    );
  return undefined;
}
