import type { Config, PathFormat } from '../config/types.js';
import { distinct, englishOf, msg, toMessage, type Message } from '../i18n/message.js';
import type { Mirror } from '../library/contracts/mirror.js';
import type { LibraryContext } from '../library/context.js';
import { reasonOf } from '../util/errors.js';
import { basename, dirname, isAbsolute, join } from '../util/path.js';
import type { Queries } from '../library/contracts/queries.js';
import { TemplateError } from '../templates/template-error.js';
import type { Templates } from '../library/contracts/templates.js';
import { resolveCollisions } from './collisions.js';
import { heldBack, noted } from './explain.js';
import { Namer } from './namer.js';
import { hashPath } from './path-index.js';
import { BASIC_REPLACEMENTS, createReplacer, type Replacer } from './replacements.js';
import { findResidents } from './residents.js';
import { chooseFormats, completeFormats, conditionOf } from './rules.js';
import type { Move, MoveOptions, MovePreview, PathOptions, Paths } from '../library/contracts/paths.js';

const NO_TITLE = heldBack(
  'failed',
  msg('untitled', 'It has no title, so renaming it would lose the only name it has.'),
);

export function createPaths(context: LibraryContext, mirror: Mirror, queries: Queries, templates: Templates): Paths {
  const replacers = new WeakMap<Config, Replacer>();

  function namerFor({ legalName }: PathOptions): Namer {
    const { config } = context;
    const replacer =
      replacers.get(config) ?? createReplacer(config.replace.length ? config.replace : BASIC_REPLACEMENTS);
    replacers.set(config, replacer);
    return new Namer(config, replacer, legalName);
  }

  const formatsFor = ({ formats }: PathOptions): readonly PathFormat[] =>
    formats ? completeFormats(formats) : context.config.paths;

  /** Each track by itself, with no regard to the others. With the moves come the hashes of their destinations. */
  function nameTracks(ids: Uint32Array, formats: readonly PathFormat[], namer: Namer): [Move[], Int32Array] {
    const paths = mirror.values('item', 'path', ids, { stored: true });
    const moves = new Array<Move>(ids.length);
    const hashes = new Int32Array(ids.length);
    for (const [{ query: rule, template }, places] of chooseFormats(mirror, queries, formats, ids)) {
      if (!places.length) continue;
      const chosen = places.map((place) => ids[place]!);
      // Folders are formatted apart from names, so that an album's are put together and checked once.
      const [folders, names] = templates
        .splitPath(template)
        .map((part) => templates.tryFormatMany('item', chosen, part, { forPath: true }));
      for (let n = 0; n < places.length; n++) {
        const [id, place, folder, name] = [chosen[n]!, places[n]!, folders![n]!, names![n]!];
        const from = (paths[place] ?? '') as string;
        if (typeof folder !== 'string' || typeof name !== 'string') {
          const reason = reasonOf(typeof folder === 'string' ? name : folder);
          moves[place] = { id, from, to: from, rule, ...heldBack('failed', reason) };
          continue;
        }
        const { path: to, notes, hash } = namer.name(folder, name, namer.extensionOf(from));
        const status = to === from ? 'stays' : 'moves';
        moves[place] = notes ? { id, from, to, rule, status, ...noted(notes) } : { id, from, to, rule, status };
        hashes[place] = hash;
      }
    }
    return [moves, hashes];
  }

  /** A file's name is all that is known of an untitled track, and its folder's name all that is known of its album. */
  function spareUntitled(
    [moves, hashes]: [Move[], Int32Array],
    ids: Uint32Array,
    formats: readonly PathFormat[],
    { holdUntitled, legalName = (name) => name }: MoveOptions,
  ): void {
    const titled = formats.filter(({ template }) => templates.fieldsUsed(template).includes('title'));
    if (!titled.length) return;
    let albums: ArrayLike<unknown> | undefined;
    mirror.values('item', 'title', ids).forEach((title, place) => {
      if (title) return;
      const move = moves[place]!;
      if (move.status !== 'moves' || !titled.some(({ query }) => query === move.rule)) return;
      const { from } = move;
      Object.assign(move, { notes: undefined, noteMessages: undefined });
      if (holdUntitled) return void Object.assign(move, { to: from, ...NO_TITLE });
      const stays = !(albums ??= mirror.values('item', 'album', ids))[place] && !isAbsolute(from);
      const to = stays ? from : join(dirname(move.to), legalName(basename(from).replace(/^\./, '_')));
      Object.assign(move, { to, status: to === from ? 'stays' : 'moves' });
      hashes[place] = hashPath(to);
    });
  }

  /** A name that is unknown while a plugin is out of order is likely that plugin's, and must not reach a path as typed. */
  function holdUnfilled(moves: readonly Move[], formats: readonly PathFormat[]): void {
    const plugins = context.extensions.failed?.join(', ');
    for (const { query, template } of plugins ? formats : []) {
      const [unknown] = templates.check('item', template);
      if (!unknown) continue;
      const reason = msg(
        'plugin-needed',
        '{reason} Its path format may need a plugin that was not loaded: {plugins}.',
        {
          reason: toMessage(unknown),
          plugins: plugins ?? '',
        },
      );
      const held = { ...heldBack('failed', reason), notes: undefined, noteMessages: undefined };
      for (const move of moves)
        if (move.rule === query && move.status === 'moves') Object.assign(move, { to: move.from }, held);
    }
  }

  function warningsAbout(format: PathFormat): Message[] {
    const found = [...queries.check('item', conditionOf(format) ?? ''), ...templates.check('item', format.template)];
    return found.map((reason) =>
      msg('path-format-mistake', 'In the path format for "{query}": {reason}', {
        query: format.query,
        reason: toMessage(reason),
      }),
    );
  }

  return {
    destination(id, options = {}) {
      const [[move]] = nameTracks(Uint32Array.of(id), formatsFor(options), namerFor(options));
      if (move!.status === 'failed')
        throw new TemplateError(
          msg('no-destination', '{path} has no destination: {reason}', {
            path: move!.from,
            reason: move!.reasonMessage!,
          }),
        );
      return move!.to;
    },

    planMoves(tracks = '', options = {}) {
      const ids =
        typeof tracks === 'string' ? queries.ids('item', tracks) : Uint32Array.from(new Set(Array.from(tracks)));
      const [formats, namer] = [formatsFor(options), namerFor(options)];
      const [moves, hashes] = nameTracks(ids, formats, namer);
      holdUnfilled(moves, formats);
      for (const [place, reason] of options.holdBack?.(ids) ?? []) {
        const move = moves[place]!;
        const plain = { to: move.from, notes: undefined, noteMessages: undefined };
        if (move.status === 'moves') Object.assign(move, plain, heldBack('failed', reason));
      }
      if (options.holdUntitled !== false) spareUntitled([moves, hashes], ids, formats, options);
      resolveCollisions(moves, hashes, {
        residents: findResidents(mirror, options.occupied),
        numbered: (...request) => namer.numbered(...request),
        renumber: options.numberCollisions ?? false,
      });
      const counts: MovePreview['counts'] = { moves: 0, stays: 0, collides: 0, taken: 0, failed: 0 };
      for (const { status } of moves) counts[status]++;
      const warningMessages = distinct(formats.flatMap(warningsAbout));
      return { moves, counts, warnings: warningMessages.map(englishOf), warningMessages };
    },

    artDestination(albumId, directory, ending, options = {}) {
      const [name] = templates.tryFormatMany('album', [albumId], context.config.art_filename, { forPath: true });
      if (typeof name !== 'string')
        throw new TemplateError(msg('no-art-name', 'art_filename gives no name: {reason}', { reason: reasonOf(name) }));
      return join(directory, namerFor(options).name('', name, ending).path);
    },
  };
}
