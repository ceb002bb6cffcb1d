import { ChardError, msg } from '../api/index.js';
import type { ModelKind, PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'conditions',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Lets a template ask questions: %match{query,then,else} and %solo{keys}.',
  category: 'paths',
};

const KEPT_ANSWERS = 32;

export function setup({ add, library }: PluginContext): void {
  // Each question is put to the whole library once, and holds until the library changes.
  const answers = new Map<string, Set<number>>();
  let revision = library.revision;
  function idsFor(question: string, ask: () => Iterable<number>): Set<number> {
    if (revision !== library.revision) answers.clear();
    revision = library.revision;
    const known = answers.get(question);
    if (known) return known;
    const ids = new Set(ask());
    if (answers.size >= KEPT_ANSWERS) answers.clear();
    answers.set(question, ids);
    return ids;
  }

  const everyId = (kind: ModelKind): Uint32Array => library.queries.ids(kind, '', { sort: [] });

  function valuesOf(kind: ModelKind, ids: Uint32Array, keys: readonly string[]): string[] {
    const columns = keys.map((key) => library.column(kind, key, ids));
    return Array.from(ids, (_, n) => JSON.stringify(columns.map((column) => column[n] ?? '')));
  }

  /** A track goes by its album. A singleton has none, so it is alone when no album has its values. */
  function alone(kind: ModelKind, keys: readonly string[]): Iterable<number> {
    const unknown = keys.find((key) => !library.fieldNames('album').includes(key));
    if (unknown) throw new ChardError(msg('no-album-field', 'albums have no field {field}', { field: unknown }));
    const albums = everyId('album');
    const values = valuesOf('album', albums, keys);
    const counts = new Map<string, number>();
    for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
    const soloAlbums = new Set(albums.filter((_, n) => counts.get(values[n]!) === 1));
    if (kind === 'album') return soloAlbums;
    const items = everyId('item');
    const albumIds = library.column('item', 'album_id', items);
    const singletons = items.filter((_, n) => !albumIds[n]);
    const ownValues = valuesOf('item', singletons, keys);
    return [
      ...items.filter((_, n) => soloAlbums.has(Number(albumIds[n]))),
      ...singletons.filter((_, n) => !counts.has(ownValues[n]!)),
    ];
  }

  add.templateFunction('match', {
    arity: [2, 3],
    usage: '%match{query,then[,else]}',
    summary: 'Chooses by whether a query matches.',
    call([query = '', then = '', otherwise = ''], model) {
      if (!model) return otherwise;
      const matching = idsFor(`match ${model.kind} ${query}`, () =>
        library.queries.ids(model.kind, query, { sort: [] }),
      );
      return matching.has(model.id) ? then : otherwise;
    },
  });

  add.templateFunction('solo', {
    arity: [0, 1],
    usage: '%solo{[keys]}',
    summary: 'True when no other album shares these fields; by default, albumartist.',
    call([keys = ''], model) {
      const fields = keys.match(/\S+/g) ?? ['albumartist'];
      const isAlone = model && idsFor(`solo ${model.kind} ${keys}`, () => alone(model.kind, fields)).has(model.id);
      return isAlone ? 'True' : 'False';
    },
  });
}
