/** From the top down. A folder may import those after it, types included. */
const ORDER = `ui hosts session commands plugins importer autotag operations filenames albums changes audio jobs net
  paths templates query mirror playlists tags library engine config regex syntax text platform util i18n`.split(/\s+/);

const within = (...folders) => `^src/(${folders.join('|')})/`;
const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

export default {
  forbidden: [
    ...ORDER.slice(1).map((folder, above) =>
      rule(
        'layer-order',
        'Imports point one way: see docs/architecture.md.',
        { path: within(folder) },
        { path: [within(...ORDER.slice(0, above + 1)), '^src/index'] },
      ),
    ),
    rule(
      'unknown-folder',
      'Give a new folder its place in ORDER.',
      {},
      { path: '^src/.+/', pathNot: within(...ORDER) },
    ),
    rule('no-cycle', 'No file imports itself, by any route.', {}, { circular: true }),
    rule('unresolved', 'An import that is not followed is not checked.', {}, { couldNotResolve: true, path: '^\\.' }),
    rule(
      'node-only',
      'Only hosts/node may depend on Node.',
      { pathNot: within('hosts/node') },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'page-uses-worker',
      'The page reaches the core through the worker.',
      { path: within('ui') },
      {
        path: '^src/',
        pathNot: [within('ui', 'syntax', 'util', 'i18n'), '^src/hosts/browser/(folders|errors)\\.ts$'],
        dependencyTypesNot: ['type-only'],
      },
    ),
    rule(
      'plugins-use-api',
      'Built-in plugins use the plugin API alone.',
      { path: within('plugins/builtin') },
      { path: '^src/', pathNot: within('plugins/builtin', 'plugins/api') },
    ),
    rule(
      'api-is-declared',
      'The API declares; the runtime and the built-in plugins depend on it.',
      { path: within('plugins/api') },
      { path: within('plugins/runtime', 'plugins/builtin') },
    ),
  ],
  options: {
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    skipAnalysisNotInRules: true,
  },
};
