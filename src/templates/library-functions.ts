import type { Answer, Call } from '../engine/template-run.js';
import { msg, plainPhrase } from '../i18n/message.js';
import { NO_ROW } from '../library/contracts/mirror.js';
import type { LibraryContext } from '../library/context.js';
import type { TemplateFunction } from '../library/extensions.js';
import type { ModelKind } from '../library/fields.js';
import { ChardError } from '../util/errors.js';
import { asciifyPath } from './asciify.js';
import { albumRowsOf, type Subjects } from './fields.js';
import {
  ASCIIFY,
  AUNIQUE,
  ENGINE_FUNCTIONS,
  IFDEF,
  SUNIQUE,
  TIME,
  attempt,
  oncePerArguments,
  pure,
  type Definition,
  type FunctionTable,
} from './functions.js';
import { reformatTime } from './time.js';
import { disambiguate, uniqueSettings } from './unique.js';

export interface Scope extends Subjects {
  /** One field of any rows, as `$field` would show it; nothing where it does not exist. */
  show(kind: ModelKind, field: string, rows: readonly number[], forPath: boolean): readonly Answer[];
}

const FOR_TRACKS = msg('for-tracks', '%sunique is for tracks. Albums have %aunique.');

/** beets' functions, and over them the plugins'. */
export function libraryFunctions(context: LibraryContext): FunctionTable<Scope> {
  const { config, extensions } = context;
  return new Map<string, Definition<Scope>>([
    ...ENGINE_FUNCTIONS,
    pure(ASCIIFY, (text) => asciifyPath(text, config.path_sep_replace)),
    pure(TIME, (date, format) => reformatTime(date, config.time_format, format)),
    [IFDEF.name, { ...IFDEF, binding: 'ifdef', answer: lookUp }],
    [AUNIQUE.name, { ...AUNIQUE, binding: 'host-by-album', answer: uniqueAlbums }],
    [SUNIQUE.name, { ...SUNIQUE, binding: 'host-by-row', answer: uniqueSingletons }],
    ...[...extensions.templateFunctions].map(([name, added]) => [name, fromPlugin(name, added, context)] as const),
  ]);
}

function fromPlugin(name: string, added: TemplateFunction, context: LibraryContext): Definition<Scope> {
  const info = {
    usage: added.usage ?? `%${name}{…}`,
    summary: added.summary ?? plainPhrase('Added by a plugin.'),
    arity: added.arity ?? [0, Infinity],
  };
  if (added.pure) {
    const answer = oncePerArguments((args) => added.call(args, undefined, context.library));
    return { ...info, binding: 'host-pure', answer };
  }
  const answer = (batch: readonly Call[], { mirror, kind, rows }: Scope): Answer[] => {
    const ids = mirror.idsOf(kind, rows);
    const { library } = context;
    return batch.map(({ place, args }) => attempt(() => added.call(args, library[kind](ids[place]!), library)));
  };
  return { ...info, binding: 'host-by-row', answer };
}

/** Answers together the calls that have the same arguments. Those whose place has no row get `''`. */
function byArguments(
  batch: readonly Call[],
  rowAt: Int32Array,
  answer: (args: readonly string[], rows: number[]) => readonly Answer[],
): Answer[] {
  const groups = new Map<string, number[]>();
  batch.forEach(({ place, args }, n) => {
    if (rowAt[place] === NO_ROW) return;
    const key = args.join('\0');
    if (!groups.get(key)?.push(n)) groups.set(key, [n]);
  });
  const answers: Answer[] = batch.map(() => '');
  for (const group of groups.values()) {
    const rows = group.map((n) => rowAt[batch[n]!.place]!);
    answer(batch[group[0]!]!.args, rows).forEach((text, at) => (answers[group[at]!] = text));
  }
  return answers;
}

/** As in beets, the value that `%ifdef` falls back on is the track's own, with its slashes, in a path too. */
function lookUp(batch: readonly Call[], scope: Scope): Answer[] {
  return byArguments(batch, scope.rows, ([field], rows) => scope.show(scope.kind, field!, rows, false));
}

function uniqueAlbums(batch: readonly Call[], scope: Scope): Answer[] {
  return unique(batch, scope, 'album', albumRowsOf(scope));
}

function uniqueSingletons(batch: readonly Call[], scope: Scope): Answer[] {
  if (scope.kind === 'album') return batch.map(() => new ChardError(FOR_TRACKS));
  const albumRows = albumRowsOf(scope);
  const singletons = scope.rows.map((row, place) => (albumRows[place] === NO_ROW ? row : NO_ROW));
  return unique(batch, scope, 'item', singletons);
}

function unique(batch: readonly Call[], scope: Scope, kind: ModelKind, rowAt: Int32Array): Answer[] {
  const defaults = scope.context.config[kind === 'album' ? 'aunique' : 'sunique'];
  const show = (field: string, rows: readonly number[]): readonly Answer[] => scope.show(kind, field, rows, true);
  return byArguments(batch, rowAt, (args, rows) =>
    disambiguate({ ...scope, kind }, rows, uniqueSettings(defaults, args), show),
  );
}
