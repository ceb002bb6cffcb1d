import type { Config, PathFormat } from '../config/types.js';
import type { Mirror } from '../engine/types.js';
import type { LibraryContext } from '../library/context.js';
import { extension, join } from '../platform/path.js';
import type { Queries } from '../query/types.js';
import { TemplateError } from '../templates/template-error.js';
import type { Templates } from '../templates/types.js';
import { resolveCollisions } from './collisions.js';
import { Namer } from './namer.js';
import { BASIC_REPLACEMENTS, createReplacer, type Replacer } from './replacements.js';
import { findResidents } from './residents.js';
import { chooseFormats, completeFormats, conditionOf } from './rules.js';
import type { Move, MovePreview, PathOptions, Paths } from './types.js';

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

  /** Each track by itself, with no regard to the others. */
  function nameTracks(ids: Uint32Array, formats: readonly PathFormat[], namer: Namer): Move[] {
    const paths = mirror.values('item', 'path', ids, { stored: true });
    const moves = new Array<Move>(ids.length).fill(undefined!);
    for (const [{ query: rule, template }, places] of chooseFormats(queries, formats, ids)) {
      const chosen = places.map((place) => ids[place]!);
      templates.tryFormatMany('item', chosen, template, { forPath: true }).forEach((text, n) => {
        const [id, place] = [chosen[n]!, places[n]!];
        const from = String(paths[place] ?? '');
        if (typeof text !== 'string') {
          moves[place] = { id, from, to: from, rule, status: 'failed', reason: text.message };
          return;
        }
        const { path: to, notes } = namer.name(text, extension(from).toLowerCase());
        const status = to === from ? 'stays' : 'moves';
        moves[place] = notes ? { id, from, to, rule, status, notes } : { id, from, to, rule, status };
      });
    }
    return moves;
  }

  function warningsAbout(format: PathFormat): string[] {
    const found = [...queries.check('item', conditionOf(format) ?? ''), ...templates.check('item', format.template)];
    return found.map(({ message }) => `In the path format for "${format.query}": ${message}`);
  }

  return {
    destination(id, options = {}) {
      const [move] = nameTracks(Uint32Array.of(id), formatsFor(options), namerFor(options));
      if (move!.status === 'failed') throw new TemplateError(`${move!.from} has no destination: ${move!.reason}`);
      return move!.to;
    },

    planMoves(tracks = '', options = {}) {
      const ids =
        typeof tracks === 'string' ? queries.ids('item', tracks) : Uint32Array.from(new Set(Array.from(tracks)));
      const [formats, namer] = [formatsFor(options), namerFor(options)];
      const moves = nameTracks(ids, formats, namer);
      resolveCollisions(moves, {
        residents: findResidents(mirror, options.occupied),
        numbered: (...request) => namer.numbered(...request),
        renumber: options.numberCollisions ?? false,
      });
      const counts: MovePreview['counts'] = { moves: 0, stays: 0, collides: 0, taken: 0, failed: 0 };
      for (const { status } of moves) counts[status]++;
      return { moves, counts, warnings: [...new Set(formats.flatMap(warningsAbout))] };
    },

    artDestination(albumId, directory, ending, options = {}) {
      const [name] = templates.tryFormatMany('album', [albumId], context.config.art_filename, { forPath: true });
      if (typeof name !== 'string') throw new TemplateError(`art_filename gives no name: ${name?.message}`);
      return join(directory, namerFor(options).name(name, ending).path);
    },
  };
}
