import { msg, sentences, type Message } from '../i18n/message.js';
import type { LibraryContext } from '../library/context.js';
import { FIXED_FIELDS, type ModelKind } from '../library/fields.js';
import { reasonOf, type Diagnostic } from '../util/errors.js';
import { suggestion } from '../util/nearest.js';
import type { QueryPart, QueryPiece } from '../syntax/query.js';
import { partsOf, sortKeyOf, type QueryParser } from './parse.js';
import { QueryError } from './query-error.js';

const MAX_DIAGNOSTICS = 50;

export function checkQuery(context: LibraryContext, parser: QueryParser, kind: ModelKind, text: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const warn = ({ from, to }: QueryPiece, reason: Message): void => {
    diagnostics.push({ severity: 'warning', ...reason, from, to });
  };
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (cause) {
      if (!(cause instanceof QueryError)) throw cause;
      diagnostics.push({ severity: 'error', ...reasonOf(cause), from: cause.from, to: cause.to });
    }
  };

  let known: Set<string> | undefined;
  const names = (): Set<string> =>
    (known ??= new Set([
      ...context.fieldNames(kind),
      ...context.extensions.namedQueries[kind].keys(),
      ...(kind === 'item' ? context.fieldNames('album') : []),
    ]));
  const unknown = (field: string): Message =>
    sentences(
      kind === 'item'
        ? msg('unknown-field', 'No track has a field named {field}.', { field })
        : msg('unknown-field', 'No album has a field named {field}.', { field }),
      suggestion(field, names()),
    );

  const checkPart = (part: QueryPart): void => {
    if (part.type === 'sort') {
      const { field } = sortKeyOf(part.word.text);
      if (!names().has(parser.fieldNamed(field)))
        warn(part.word, sentences(msg('read-as-sort', 'This word is read as a sort.'), unknown(field)));
    }
    if (part.type !== 'term') return;
    parser.term(part);
    if (!part.field || parser.isImplicitPath(part)) return;
    const field = parser.fieldNamed(part.field.text);
    if (!parser.isTrackField(field)) {
      if (!names().has(field)) warn({ ...part.field, to: part.field.to - 1 }, unknown(field));
    } else if (!part.prefix && part.value.text.includes('..') && isOrdered(field)) {
      warn(
        part.value,
        msg(
          'track-field-range',
          '{field} belongs to tracks, and an album query reads it as text: a range matches nothing.',
          { field },
        ),
      );
    }
  };

  attempt(() => {
    const parts = partsOf(text, context);
    for (const part of parts) if (diagnostics.length < MAX_DIAGNOSTICS) attempt(() => checkPart(part));
    const comma = danglingComma(parts);
    if (comma)
      warn(comma, msg('dangling-comma', 'A comma means "or". With nothing on one side of it, everything matches.'));
  });
  return diagnostics;
}

const isOrdered = (field: string): boolean =>
  ['integer', 'float', 'date', 'duration'].includes(FIXED_FIELDS.item.get(field)?.kind ?? '');

function danglingComma(parts: readonly QueryPart[]): QueryPiece | undefined {
  const filters = parts.filter(({ type }) => type !== 'sort');
  const isTerm = (n: number): boolean => filters[n]?.type === 'term';
  return filters.find(({ type }, n) => type === 'or' && !(isTerm(n - 1) && isTerm(n + 1)))?.word;
}
