import type { LibraryCore } from '../../../library/library-core.js';
import type { LibraryView } from '../../../library/types.js';
import type { PluginLibrary, PluginPaths, PluginQueries, PluginTemplates } from '../../api/library.js';
import { sealModel } from './models.js';
import { copyData, freeze, oncePer, seal } from './seal.js';

const A_PLAN = 'changes.apply(await changes.planEdit(edits))';
const A_REMOVAL = 'changes.apply(await changes.planRemoval(ids))';

const WITHHELD = {
  apply: A_PLAN,
  transaction: A_PLAN,
  adding: 'add.importStage',
  removing: A_REMOVAL,
  removingItems: A_REMOVAL,
  rehearse: 'changes.planEdit(edits, { move: true })',
  save: 'changes.apply',
  records: 'context.settings',
  recordNames: 'context.settings',
  onChange: "on('database_change', listener)",
  config: 'context.config',
  configure: 'context.add',
  extensions: 'context.add',
  database: 'library.column',
  exportDatabase: 'library.column',
  mirror: 'library.column',
  rows: 'library.column',
};

/** Callbacks are told of a `LibraryView`, but what the core hands them is always a whole library. */
export const sealLibrary = oncePer((view: LibraryView): PluginLibrary => {
  const library = view as LibraryCore;
  return seal<PluginLibrary>(
    'library',
    {
      items: (query) => library.items(query).map(sealModel),
      albums: (query) => library.albums(query).map(sealModel),
      item: (id) => sealModel(library.item(id)),
      album: (id) => sealModel(library.album(id)),
      ids: (kind, query) => library.ids(kind, query).slice(),
      column: (kind, field, ids, options) => copyData(library.column(kind, field, ids, options)),
      planMoves: (query) => library.planMoves(query),
      get revision() {
        return library.revision;
      },
      count: (kind) => library.count(kind),
      fieldNames: (kind) => [...library.fieldNames(kind)],
      typeOf: (kind, field) => copyData(library.typeOf(kind, field)),
      parse: (kind, field, text) => library.parse(kind, field, text),
      editing: (kind, id, values) => copyData(library.editing(kind, id, values)),
      editingAlbum: (id, values) => copyData(library.editingAlbum(id, values)),
      queries: queriesOf(library),
      templates: templatesOf(library),
      paths: pathsOf(library),
    },
    WITHHELD,
  );
});

const queriesOf = ({ queries }: LibraryCore): PluginQueries => ({
  ids: (kind, query, options) => queries.ids(kind, query, options).slice(),
  check: (kind, text) => queries.check(kind, text),
  sortOf: (kind, query) => copyData(queries.sortOf(kind, query)),
});

const templatesOf = ({ templates }: LibraryCore): PluginTemplates =>
  seal<PluginTemplates>(
    'library.templates',
    {
      format: (kind, id, template, options) => templates.format(kind, id, template, options),
      formatMany: (kind, ids, template, options) => templates.formatMany(kind, ids, template, options),
      tryFormatMany: (kind, ids, template, options) => templates.tryFormatMany(kind, ids, template, options),
      formatValue: (kind, field, value) => templates.formatValue(kind, field, value),
      check: (kind, template) => templates.check(kind, template),
      fieldsUsed: (template) => [...templates.fieldsUsed(template)],
      functions: () => copyData(templates.functions()),
      get tmepFunctions() {
        return new Map(freeze(copyData([...templates.tmepFunctions])));
      },
    },
    { splitPath: 'library.paths.destination' },
  );

const pathsOf = ({ paths }: LibraryCore): PluginPaths => ({
  destination: (id, options) => paths.destination(id, options),
  planMoves: (tracks, options) => paths.planMoves(tracks, options),
  artDestination: (album, directory, extension, options) => paths.artDestination(album, directory, extension, options),
});
