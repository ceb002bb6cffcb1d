import { about, ChardError, msg } from '../../api/index.js';
import type {
  Album,
  CommandCall,
  DuplicateOptions,
  Item,
  Plan,
  PluginContext,
  PluginManifest,
} from '../../api/index.js';

export const manifest: PluginManifest = {
  name: 'duplicates',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Lists tracks or albums that are in the library twice, and tags, moves or removes them.',
  category: 'library',
};

const SWITCHES = {
  album: false,
  count: false,
  delete: false,
  full: false,
  merge: false,
  path: false,
  remove: false,
  sound: false,
  strict: false,
};
const TEXTS = { checksum: '', copy: '', format: '', move: '', tag: '' };
const DEFAULTS = {
  ...SWITCHES,
  ...TEXTS,
  keys: [] as string[],
  tiebreak: { items: [] as string[], albums: [] as string[] },
};
type Settings = typeof DEFAULTS;
type Model = Item | Album;

const tracksOf = (model: Model): Item[] => (model.kind === 'item' ? [model] : model.items());

function settingsOf(configured: Settings, { options }: CommandCall): Settings {
  const settings = { ...configured };
  for (const name of Object.keys(SWITCHES) as (keyof typeof SWITCHES)[])
    settings[name] = options.flag(name) ?? settings[name];
  for (const name of Object.keys(TEXTS) as (keyof typeof TEXTS)[])
    settings[name] = options.value(name) ?? settings[name];
  if (options.values('key').length > 0) settings.keys = options.values('key');
  if (settings.tag && !/^[^=]+=/.test(settings.tag))
    throw new ChardError(msg('bad-tag-option', 'The tag must be field=value, not "{tag}".', { tag: settings.tag }));
  if (settings.checksum && settings.album)
    throw new ChardError(msg('bad-comparison', 'A checksum compares tracks, not albums.'));
  if (settings.sound && (settings.album || options.value('checksum') || options.values('key').length > 0)) {
    throw new ChardError(
      msg('bad-comparison', '--sound compares tracks by their sound alone. Leave out --album, --key and --checksum.'),
    );
  }
  if (settings.full && (settings.delete || settings.remove)) {
    throw new ChardError(
      msg('removes-every-copy', 'With --full, every copy would be removed, the best one too. Leave it out.'),
    );
  }
  return settings;
}

/** Listens to the tracks that have no fingerprint first. That is kept in the library, and no file is written. */
async function bySound(context: PluginContext, options: DuplicateOptions): Promise<number[][]> {
  const { result = [] } = await context.job(
    msg('comparing-by-sound', 'Comparing by sound'),
    async (job) => {
      await context.fingerprints.take(job, { among: options.among });
      return context.findDuplicates({
        ...options,
        ...job,
        onUnreadable: (id, reason) => context.log.warning(about(context.library.item(id)?.path ?? '', reason)),
      });
    },
    { signal: options.signal },
  );
  return result;
}

async function findGroups(context: PluginContext, call: CommandCall, settings: Settings): Promise<Model[][]> {
  const { library } = context;
  const kind = settings.album ? 'album' : 'item';
  const usual = settings.album ? ['mb_albumid'] : ['mb_trackid', 'mb_albumid'];
  if (settings.checksum && !settings.sound)
    call.console.note("Chard runs no other program: it compares the files' bytes.");
  const options: DuplicateOptions = {
    kind,
    among: library.ids(kind, call.query),
    by: settings.sound ? 'sound' : settings.checksum ? 'content' : settings.keys.length > 0 ? settings.keys : usual,
    bestBy: settings.tiebreak[`${kind}s`],
    signal: call.signal,
  };
  const groups = await (settings.sound ? bySound(context, options) : context.findDuplicates(options));
  if (typeof options.by === 'object' && options.by.length > 1 && !settings.strict) {
    const count = (await context.findDuplicates({ ...options, strict: false })).flat().length - groups.flat().length;
    if (count > 0) {
      call.console.note(
        `${count} ${settings.album ? 'albums' : 'tracks'} were left out: they agree in some of ${options.by.join(', ')}, and lack the rest. Choose the fields to compare with -k.`,
      );
    }
  }
  return groups.map((group) => group.flatMap((id) => library[kind](id) ?? []));
}

/** Each plan is made once the one before it has been applied. */
async function* plansFor(
  { library, changes, mergingDuplicates }: PluginContext,
  call: CommandCall,
  settings: Settings,
  groups: Model[][],
): AsyncGenerator<Plan> {
  const listed = groups.flatMap((group) => group.slice(settings.full ? 0 : 1));
  const tracks = (): number[] => listed.flatMap(tracksOf).map(({ id }) => id);
  if (settings.merge)
    yield changes.planEdit(
      groups.flatMap((group) =>
        mergingDuplicates(
          settings.album ? 'album' : 'item',
          group.map(({ id }) => id),
        ),
      ),
      { move: settings.album, label: msg('merge-duplicates', 'Merge duplicates') },
    );
  if (settings.tag) {
    const at = settings.tag.indexOf('=');
    const values = { [settings.tag.slice(0, at)]: settings.tag.slice(at + 1) };
    const edits = listed.flatMap(({ kind, id }) =>
      kind === 'album' ? library.editingAlbum(id, values) : library.editing(kind, id, values),
    );
    yield changes.planEdit(edits, { label: msg('tag-duplicates', 'Tag duplicates') });
  }
  if (settings.copy) yield changes.planMoves(tracks(), { directory: call.resolvePath(settings.copy), copy: true });
  if (settings.move) yield changes.planMoves(tracks(), { directory: call.resolvePath(settings.move) });
  if (settings.delete || settings.remove) yield changes.planRemoval(tracks(), { trash: settings.delete });
}

export function setup(context: PluginContext): void {
  const configured = context.options(DEFAULTS);
  context.add.command({
    name: 'duplicates',
    aliases: ['dup'],
    help: 'list duplicate tracks or albums',
    usage: '[QUERY]',
    options: [
      { name: 'album', short: 'a', help: 'compare albums' },
      { name: 'key', short: 'k', value: 'FIELD', help: 'compare this field; may be repeated' },
      { name: 'checksum', short: 'C', value: 'ANYTHING', help: "compare the files' bytes" },
      { name: 'sound', help: 'compare what they sound like, whatever their tags or format' },
      { name: 'strict', short: 's', help: 'do not mention those that lack a compared field' },
      { name: 'full', short: 'F', help: 'list the copy to keep too' },
      { name: 'count', short: 'c', help: 'show how many copies there are' },
      { name: 'path', short: 'p', help: 'print paths' },
      { name: 'format', short: 'f', value: 'FORMAT', help: 'print with this template' },
      { name: 'merge', short: 'M', help: 'give the copy to keep what only the others have' },
      { name: 'tag', short: 't', value: 'FIELD=VALUE', help: 'set a field on them' },
      { name: 'copy', short: 'o', value: 'FOLDER', help: 'copy them there' },
      { name: 'move', short: 'm', value: 'FOLDER', help: 'move them there' },
      { name: 'remove', short: 'r', help: 'remove them from the library' },
      { name: 'delete', short: 'd', help: 'remove them, and put their files in the trash' },
    ],
    async run(call) {
      const { console } = call;
      const settings = settingsOf(configured, call);
      const groups = await findGroups(context, call, settings);
      const template = settings.path ? '$path' : settings.format;
      for (const group of groups) {
        const listed = group.slice(settings.full ? 0 : 1);
        for (const model of listed)
          console.print(context.format.model(model, template) + (settings.count ? `: ${listed.length}` : ''));
      }
      let batch: number | undefined;
      for await (const plan of plansFor(context, call, settings, groups))
        batch = (await call.apply(plan, { batch })).batch?.id ?? batch;
    },
  });
}
