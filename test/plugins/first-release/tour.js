// A plugin written against version 1 of the API, which uses every member that its docs or types offered.
// recorded.json is what `chard import new` and `chard tour` printed with it under that release. Change neither.
export const manifest = {
  name: 'tour',
  version: '1.0.0',
  authors: [],
  description: 'Uses all of the API.',
  category: 'other',
  hosts: ['browser', 'node'],
  requires: ['tmep'],
};

const results = {};
const typeOf = (value) => typeof value;
const names = (models) => models.map((model) => model.format('$album'));
/** The ids of the imported tracks and their album. */
let one, two, trust;
const kinds = (plan) => [...new Set(plan.steps.map(({ kind }) => kind))];
const outcome = ({ batch, done, problems, cancelled }) => [batch.label, batch.state, done, problems, cancelled];

/** Notes what `stable` makes of a value. A test may look at the value itself. */
function use(name, value, stable = (same) => same) {
  globalThis.onTourValue?.(name, value);
  results[name] = stable(value) ?? null;
  return value;
}

export function setup(context) {
  const { add, on, log } = use('context', context, typeOf);
  use('options', context.options({ greeting: 'hello', list: ['a'], key: '' }, ['key']));
  for (const level of ['debug', 'info']) log[level]('set up');
  use('log', log, ({ error, warning }) => [error, warning].map(typeOf));

  add.templateFunction('shout', {
    arity: [1, 1],
    usage: '%shout{text}',
    summary: 'Shouts.',
    call: (...all) =>
      use('function', all, ([args, model, library]) => [
        args,
        model.kind,
        library.ids('item').length,
      ])[0][0].toUpperCase(),
  });
  add.templateFunction('echo', {
    pure: true,
    call: (...all) => use('pure function', all, ([args]) => args)[0].join(''),
  });
  add.field('item', 'initial', (item) => use('field', item, ({ kind }) => kind).get('title')[0]);
  add.field('album', 'size', {
    compute(...all) {
      const [albums, library] = use('compute', all, ([albums]) => albums.length);
      return Array.from(albums, (id) => library.album(id).items().length);
    },
  });
  add.rewrite('item', 'label', (...all) =>
    use('rewrite', all, ([values, rows]) => values.length === rows.length)[0].map(() => 'Ember'),
  );
  add.type('item', 'stars', { kind: 'integer' });
  add.queryPrefix('@', (pattern) => (value) => value.endsWith(pattern));
  add.namedQuery('item', 'first', (...all) =>
    use('named query', all, ([pattern]) => pattern)[1].ids('item', 'track:1'),
  );
  add.tagMapping({ field: 'mood', type: 'text', id3: ['TMOO'], vorbis: ['MOOD'] });
  add.panel({ title: 'Tour', render: (view) => [{ type: 'text', text: view.query }], act() {} });
  add.cleanup(() => {});
  addImportPoints(context);

  for (const name of EVENTS) {
    on(
      name,
      (event) => void use(`on ${name}`, event, () => Object.fromEntries(Object.keys(event).map((key) => [key, true]))),
    );
  }
  on('write', (event) => void (event.tags = { ...event.tags, comments: 'toured' }));
  on('mb_album_extract', ({ data }) => ({ echo: data.id }));

  add.command({
    name: 'tour',
    aliases: ['tr'],
    help: 'use everything',
    usage: '[QUERY]',
    options: [
      { name: 'loud', short: 'l', help: 'shout' },
      { name: 'quiet', negates: 'loud', help: 'do not' },
      { name: 'key', short: 'k', value: 'KEY', help: 'a key' },
    ],
    async run(call) {
      [[one, two], [trust]] = [context.library.ids('item', 'track+'), context.library.ids('album')];
      await useCall(call, context);
      useLibrary(context.library);
      await useHelpers(context);
      await useChanges(context);
      call.console.print(JSON.stringify(results));
    },
  });
  on('import', () => context.settings.set('import', results));
}

const EVENTS = `pluginload library_opened database_change cli_exit playback_start playback_end before_store
  before_item_moved write after_write item_moved item_copied item_linked item_hardlinked item_reflinked item_removed
  album_removed art_set import_begin import_task_created import_task_start import_task_before_choice
  before_choose_candidate import_task_choice import_task_apply before_item_imported import_task_files item_imported
  album_imported import_task_end import albuminfo_received trackinfo_received album_matched mb_album_extract
  mb_track_extract`.split(/\s+/);

const TRACKS = ['One', 'Two'].map((title, n) => ({ title, index: n + 1, track_id: title }));
const RELEASE = { album: 'Trust', artist: 'Low', album_id: 'trust', year: 2002, data_source: 'Tour', tracks: TRACKS };

function addImportPoints({ add, on, changes }) {
  add.metadataSource({
    name: 'Tour',
    mismatchPenalty: 0.25,
    searchAlbums: async (...all) => (
      use('searchAlbums', all, ([{ artist, album }]) => [artist, album]),
      [structuredClone(RELEASE)]
    ),
    searchTracks: async () => [TRACKS[0]],
    albumForId: async (id) => (id === 'trust' ? RELEASE : undefined),
    trackForId: async (id) => TRACKS.find(({ track_id }) => track_id === id),
    albumsOfArtist: async () => [{ releasegroup_id: 'g', album: 'Trust' }],
  });
  add.distanceTerm({
    key: 'tour',
    weight: 1,
    track: (...all) => (use('track term', all, ({ length }) => length), 0),
    album: (...all) => (use('album term', all, ({ length }) => length), 0),
  });
  add.importChoice({
    key: 'z',
    label: 'Zap',
    run: (task) => ({ action: 'apply', match: use('choice', task, ({ kind }) => kind).proposal.candidates[0] }),
  });
  add.importStage({
    early: true,
    run(task) {
      use('stage', task, ({ kind, tracks, decision }) => [kind, tracks.length, decision.action]);
      task.album.toured = 'yes';
      for (const track of task.tracks) track.values.genres = ['Slowcore'];
    },
  });
  add.coverProvider({
    name: 'tour',
    async find(request) {
      const { files, folders } = use('cover request', request, ({ album, remote }) => [album.album, remote]);
      use('cover request files', await files.list(folders[0]), ({ length }) => length);
      return { data: new Blob([new Uint8Array(PNG)]), extension: '.png' };
    },
  });
  on('import_task_created', ({ task }) => [
    { ...task, tracks: task.tracks.toSorted((a, b) => a.values.track - b.values.track) },
  ]);
  on('import_task_start', async ({ task: { files, paths, tracks } }) => {
    const at = (name) => `${paths[0]}/made/${name}`;
    use('task.files', files, ({ writable }) => [writable, files.legalName('a')]);
    use('task.files.open', await files.open(tracks[0].path), ({ size }) => size === tracks[0].version.size);
    if (files.peek) use('peek', await files.peek(tracks[0].path), () => true);
    await files.makeDirectory(at('').slice(0, -1));
    use('task.files.write', await files.write(at('a'), new Blob(['abc'])), ({ size }) => size);
    await files.move(at('a'), at('b'));
    await files.duplicate?.(at('b'), at('c'), 'copy');
    use('task.files.stat', await files.stat(at('b')), ({ kind }) => kind);
    for (const { name } of await files.list(at('').slice(0, -1))) await files.remove(at(name));
    await files.removeDirectory(at('').slice(0, -1));
    changes.attach('tour', files);
    delete results.peek;
  });
}

const PNG = [137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13, 73, 72, 68, 82, 0, 0, 0, 1, 0, 0, 0, 1, 8, 0, 0, 0, 0];

async function useCall(call, { library, changes, settings }) {
  const { console, options } = use('call', call, ({ args, query, signal }) => [args, query, signal.aborted]);
  Object.assign(results, { ...settings.get('import'), ...results });
  use('call.options', [options.flag('loud'), options.value('key'), options.values('key')]);
  use('call.resolvePath', call.resolvePath('/a/b'));
  use('console.paint', [console.paint('text_success', 'a'), console.width > 0]);
  console.note('touring');
  console.bell();
  use('console.fail', console.fail, typeOf);
  use('console.ask', await console.ask('Name?'));
  use('console.confirm', await console.confirm('Sure?', false));
  use('console.choose', await console.choose('Which?', [{ key: 'a', label: 'all' }], { numbers: 2 }));
  await console.progress('Touring', async (watch) =>
    use('watch', watch, ({ signal }) => signal.aborted).onProgress({ done: 1 }),
  );
  const plan = await changes.planEdit([library.editing('item', one, { stars: '4' })], { label: 'Rate' });
  use('call.apply', await call.apply(plan), outcome);
}

function useLibrary(library) {
  const { queries, templates, paths } = library;
  const [item] = use('items', library.items('track+'), names);
  const [album] = use('albums', library.albums(), names);
  use('item', library.item(one), () => [
    item.kind,
    item.path,
    item.destination(),
    item.album().id === trust,
    library.item(99),
  ]);
  use(
    'item.get',
    ['stars', 'initial', 'size', 'label', 'genres', 'year'].map((field) => item.get(field)),
  );
  use('item.stored', [item.stored('label'), item.stored('genres')]);
  use('item.values', item.values(), ({ title }) => title);
  use('item.format', item.format('%shout{$title} %echo{a,b} %initial{$artist}'));
  use('model as JSON', Object.keys(JSON.parse(JSON.stringify(item))).sort());
  use('album', library.album(trust), () => [
    album.kind,
    album.get('toured'),
    album.stored('artpath'),
    album.format('$album'),
  ]);
  use('album.values', album.values(), ({ year }) => year);
  use('album.items', album.items(), names);
  use('ids', library.ids('item', 'title:@wo , first:x'), ({ length }) => length);
  use('column', [
    library.column('item', 'genres', [one, two]),
    library.column('item', 'label', [one], { stored: true }),
  ]);
  use('planMoves', library.planMoves(''), ({ counts }) => counts);
  use('count', [library.count('item'), typeof library.revision]);
  use('fieldNames', library.fieldNames('item'), (names) => names.includes('initial'));
  use('typeOf', [library.typeOf('item', 'stars'), library.typeOf('item', 'genres').kind, library.typeOf('item', 'x')]);
  use('parse', library.parse('item', 'year', '1999'));
  use('editing', library.editing('item', one, { genres: ['Rock'] }), ({ before, after }) => [before, after]);
  use('editingAlbum', library.editingAlbum(trust, { year: 1999 }), (changes) =>
    changes.map(({ kind, after }) => [kind, after]),
  );
  use(
    'queries.ids',
    queries.ids('item', ['artist:Low'], { sort: [{ field: 'track', descending: true }], among: [one, two] }),
    ([first]) => first === two,
  );
  use('queries.check', queries.check('item', 'year:x'), ([{ severity, from, to }]) => [severity, from, to]);
  use('queries.sortOf', queries.sortOf('item', 'year-'));
  use('templates.format', templates.format('item', one, '$title', { forPath: true }));
  use('templates.formatMany', [
    templates.formatMany('item', [one, two], '$track'),
    templates.tryFormatMany('item', [one], '$track'),
  ]);
  use('templates.formatValue', templates.formatValue('item', 'length', 225));
  use('templates.check', templates.check('item', '%nosuch{}'), ({ length }) => length);
  use('templates.fieldsUsed', templates.fieldsUsed('$a ${b}'));
  use('templates.functions', templates.functions(), (all) => all.find(({ name }) => name === 'shout'));
  use('templates.tmepFunctions', templates.tmepFunctions, (all) =>
    all.get('initial').call(['Zola'], undefined, library),
  );
  use('paths.destination', paths.destination(one, { formats: [{ query: 'default', template: '$title' }] }));
  use('paths.planMoves', paths.planMoves([one], { numberCollisions: true }), ({ moves }) =>
    moves.map(({ status }) => status),
  );
  use('paths.artDestination', paths.artDestination(trust, 'a', '.jpg'));
}

async function useHelpers(context) {
  const { settings, files, library, config } = context;
  use('config', config, () => [context.host, config.import.write, config.sections.tour]);
  settings.set('a:1', { list: [1] });
  settings.set('a:2', 2);
  settings.delete('a:2');
  use('settings', [settings.get('a:1'), settings.keys('a:'), settings.entries('a:')]);
  use('emit', await context.emit('mb_album_extract', { data: { id: 'x' } }));
  await context.emit('playback_start', { item: library.item(one) });

  const { path } = library.item(one);
  use('files.list', await files.list('Low/Trust'), (entries) => entries.map(({ name }) => name).sort());
  use('files.stat', await files.stat(path), ({ kind }) => kind);
  const file = await files.open(path);
  use('readTags', await context.readTags(file), ({ title, comments }) => [title, comments]);
  use('readPictures', await context.readPictures(file));
  use('tagFields', context.tagFields(), (fields) => [fields.has('title'), fields.has('mood')]);
  use('imageType', context.imageType(new Uint8Array(PNG)));

  const [source] = use('sources', context.sources, (all) =>
    all.map(({ name, mismatchPenalty }) => [name, mismatchPenalty]),
  );
  const release = use('albumForId', await source.albumForId('trust'), ({ album }) => album);
  use('source', [await source.searchTracks({}), await source.trackForId('Two'), await source.albumsOfArtist('low')]);
  use('albumFields', context.albumFields(release), ({ albumartist }) => albumartist);
  use('trackFields', context.trackFields(release.tracks[1], release), ({ title, track }) => [title, track]);
  context.enqueue([one]);
  use('fetch and python', [context.fetch, context.python].map(typeOf));

  const regex = use('regex', context.regex('l(?P<rest>ow)', { ignoreCase: true }), ({ pattern, requiredText }) => [
    pattern,
    requiredText,
  ]);
  use('regex matches', [regex.test('Slow'), regex.search('Slow'), regex.match('Slow'), regex.fullMatch('Low')]);
  use('regex.sub', [regex.sub('\\1', 'low low', 1), regex.checkReplacement('\\1')]);
  use('asciify', context.asciify('Dvořák'));
  use('render', await context.render('%upper{$a}', { a: 'b' }));
}

async function useChanges({ library, changes }) {
  let heard = 0;
  const stop = changes.onChange(() => heard++);
  const edit = use(
    'planEdit',
    await changes.planEdit([library.editing('item', one, { title: 'Uno' })], { write: true, label: 'Retitle' }),
    kinds,
  );
  use('check', await changes.check(edit));
  const { batch } = use('apply', await changes.apply(edit, { onProgress() {} }), outcome);
  use(
    'joined apply',
    await changes.apply(use('changes.planMoves', await changes.planMoves([one]), kinds), { batch: batch.id }),
    ({ batch }) => batch.label,
  );
  use('entries', changes.entries(batch.id, { offset: 0, limit: 1 }), (entries) =>
    entries.map(({ action, state }) => [action, state]),
  );
  use('undo', await changes.undo(batch.id), ({ batch }) => [batch.state, library.item(one).path]);
  use('redo', await changes.redo(), ({ batch }) => [batch.state, library.item(one).path]);
  use('finish', await changes.finish(batch.id), ({ done }) => done);
  use('planWrite', await changes.planWrite([two], { force: true, label: 'Write' }), ({ label }) => label);
  stop();
  use('onChange', heard > 0);

  const steps = [{ kind: 'write', path: 'notes.txt', data: new Uint8Array(3) }];
  use('own plan', await changes.apply({ label: 'Note', steps, notes: [] }), outcome);
  await changes.apply(
    use('planRemoval', await changes.planRemoval([one, two], { trash: true }), (plan) => kinds(plan).includes('trash')),
  );
  use('history', changes.history(), (batches) => batches.slice(1, 4).map(({ label }) => label));
  use('trash', await changes.trash(), (trashed) => trashed.map(({ original }) => original).sort());
  use('emptyTrash', await changes.emptyTrash());
  use('recover', [await changes.recover(), changes.busy]);
  use('exclusive', await changes.exclusive(async (...all) => all));
}
