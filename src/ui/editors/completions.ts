import {
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { ModelKind } from '../../library/fields.js';
import { quoteWord } from '../../syntax/shell-words.js';
import { formatNumber } from '../shared/format.js';
import { translatePlain } from '../state/language.js';
import { editorsService } from './service.js';

type Completed = Promise<CompletionResult | null>;

const NAME = /^[\p{L}\p{N}_]*$/u;
const COMMON = new Set([
  'albumartist',
  'album',
  'artist',
  'title',
  'track',
  'year',
  'disc',
  'genre',
  'format',
  'label',
]);

async function fieldOptions(kind: ModelKind, ending = ''): Promise<Completion[]> {
  return (await editorsService.fields(kind)).map(({ name, example }) => ({
    label: name + ending,
    detail: example,
    boost: COMMON.has(name) ? 50 : example ? 10 : 0,
  }));
}

export async function completeTemplate(context: CompletionContext, kind: ModelKind): Completed {
  const before = context.state.sliceDoc(context.state.doc.lineAt(context.pos).from, context.pos);
  const [, opening, typed = ''] = /(\$\{?|%ifdef\w*\{|%)([\p{L}\p{N}_]*)$/u.exec(before.replace(/\$[$%]/g, '  ')) ?? [];
  // In the format of a %time, `%Y` is no function.
  if (!opening || (opening === '%' && /%time\{[^}]*,[^}]*$/.test(before))) return null;
  const from = context.pos - typed.length;
  if (opening !== '%') return { from, options: await fieldOptions(kind), validFor: NAME };
  const hasBraces = context.state.sliceDoc(context.pos, context.pos + 1) === '{';
  const options = (await editorsService.functions()).map(({ name, usage, summary, arity }) => {
    const option = { label: name, detail: usage.slice(name.length + 1), info: translatePlain(summary) };
    return hasBraces ? option : snippetCompletion(arity[0] ? `${name}{\${1}}\${2}` : `${name}{}`, option);
  });
  return { from, options, validFor: NAME };
}

export async function completeQuery(context: CompletionContext, kind: ModelKind): Completed {
  const before = context.state.sliceDoc(0, context.pos);
  const [, field, written] = /(?:^|\s)[-^]?(\w+):(?:=~?)?("[^"]*|'[^']*|(?!:)[^\s"']*)$/.exec(before) ?? [];
  if (field !== undefined && written !== undefined) {
    const typed = written.replace(/^["']/, '');
    const values = await editorsService.values(kind, field, typed);
    const options = values
      .filter(({ value }) => value !== typed)
      .map(({ value, count }) => ({ label: value, apply: quoteWord(value), detail: count ? formatNumber(count) : '' }));
    const isClosed = typed !== written && context.state.sliceDoc(context.pos, context.pos + 1) === written[0];
    return { from: context.pos - written.length, to: context.pos + Number(isClosed), options, filter: false };
  }
  const [, typed] = /(?:^|\s)[-^]?(\w*)$/.exec(before) ?? [];
  if (typed === undefined || (typed.length < 2 && !context.explicit)) return null;
  // Only a field's first letters call it up, so that the list stays away from a search for plain words.
  const fields = (await fieldOptions(kind, ':')).filter(({ label }) => label.startsWith(typed));
  return { from: context.pos - typed.length, options: fields };
}

/** The keys above a line that is indented so far, outermost first. */
function sectionAt({ state, pos }: CompletionContext, indent: number): string[] {
  const path: string[] = [];
  for (let line = state.doc.lineAt(pos).number - 1, depth = indent; line > 0 && depth > 0; line--) {
    const [, spaces, key] = /^( *)([^\s#][^:]*):/.exec(state.doc.line(line).text) ?? [];
    if (spaces === undefined || spaces.length >= depth) continue;
    path.unshift(key!);
    depth = spaces.length;
  }
  return path;
}

export async function completeConfig(context: CompletionContext): Completed {
  const before = context.state.sliceDoc(context.state.doc.lineAt(context.pos).from, context.pos);
  if (/(^|\s)#/.test(before)) return null;
  const indent = /^ */.exec(before)![0].length;
  const path = sectionAt(context, before.startsWith('-') ? 1 : indent);
  const [section] = path.length ? path : before.split(':');
  const typed = /\w*$/.exec(before)![0];
  const from = context.pos - typed.length;
  if (/^(paths|format_item|format_album|art_filename)$/.test(section!) && before.includes(': ')) {
    return completeTemplate(context, section === 'format_album' || section === 'art_filename' ? 'album' : 'item');
  }
  if (!typed && !context.explicit) return null;
  if (section === 'plugins' && from > context.pos - before.length) {
    return { from, options: (await editorsService.pluginNames()).map((label) => ({ label })), validFor: NAME };
  }
  if (indent + typed.length < before.length) return null;
  const hasColon = /^\w*:/.test(context.state.sliceDoc(context.pos, context.pos + 80));
  const options = (await editorsService.options(path)).map((label) => ({
    label,
    apply: hasColon ? label : `${label}: `,
  }));
  return { from, options, validFor: NAME };
}
