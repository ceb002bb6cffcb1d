import { albumFields, trackFields } from '../../autotag/apply-match.js';
import type { OperationContext } from '../../operations/context.js';
import type { Config, ConfigWarning } from '../../config/types.js';
import type { LibraryCore } from '../../library/library-core.js';
import { ChardError, messageOf } from '../../util/errors.js';
import { didYouMean } from '../../util/nearest.js';
import { compileRegex } from '../../regex/regex.js';
import type { Host, LogLevel } from '../../platform/host.js';
import { imageType, inspect, readPictures, tagFields } from '../../tags/index.js';
import { asciify } from '../../templates/asciify.js';
import { renderTemplate } from '../../templates/render.js';
import type { Command, MetadataSource, PluginContext, PromptChoice, TagMapping } from '../api/index.js';
import type { Contributions } from './contributions.js';
import { EVENT_NAMES } from '../api/events.js';
import { createExtensionPoints, guardChoice } from './extension-points.js';
import { Guard } from './guard.js';
import { albumsMembers } from './members/albums.js';
import { coversMembers } from './members/covers.js';
import { findingsMembers } from './members/findings.js';
import { formatting } from './members/format.js';
import { API_VERSION } from '../api/manifest.js';
import { englishOf, msg, type Text } from '../../i18n/message.js';
import { httpMembers } from './members/http.js';
import { jobsMembers } from './members/jobs.js';
import { readOptions } from './options.js';
import type { PluginScope } from './scope.js';

/** What the contexts of all plugins have in common. */
export interface SharedContext {
  readonly host: Host;
  readonly library: LibraryCore;
  /** Asked for late, since the journal is opened with the registry as its emitter. */
  operations(): OperationContext;
  builtInCommands(): Promise<readonly Pick<Command, 'name' | 'aliases'>[]>;
  tagMappings(): readonly TagMapping[];
  sources(): readonly MetadataSource[];
  emit: PluginContext['emit'];
  enqueue: PluginContext['enqueue'];
  settingsChanged(): void;
}

/** `seal` ends the setup. Until then, warnings are about the config, and go to `warn` in place of the log. */
export function createContext(
  into: Contributions,
  config: Config,
  around: SharedContext,
  warn: (warning: ConfigWarning) => void,
): { context: PluginContext; seal(): void } {
  const { host, library } = around;
  const name = into.plugin;
  let sealed = false;
  const logAt = (level: LogLevel) => (text: Text) => {
    if (level === 'warning' && !sealed) warn({ key: name, message: `${name}: ${englishOf(text)}` });
    else host.log(level, name, text);
  };
  const log = { error: logAt('error'), warning: logAt('warning'), info: logAt('info'), debug: logAt('debug') };
  const guard = new Guard(name, log.error);
  const scope: PluginScope = { plugin: name, operations: around.operations(), into, guard };

  function duringSetup<Work extends (...args: never[]) => void>(work: Work): Work {
    return ((...args) => {
      if (sealed) throw new ChardError('a plugin can add things only during its setup');
      work(...args);
    }) as Work;
  }
  const points = Object.entries(createExtensionPoints(scope)) as [string, () => void][];

  function guardChoices(choices: unknown): unknown {
    if (!Array.isArray(choices)) return undefined;
    return (choices as PromptChoice[]).map((choice) => guardChoice(choice, guard));
  }

  const context: PluginContext = {
    ...albumsMembers(scope),
    ...coversMembers(scope),
    ...findingsMembers(scope),
    ...httpMembers(scope),
    ...jobsMembers(scope),
    apiVersion: API_VERSION,
    host: host.name,
    msg,
    error: (reason, options) => new ChardError(reason, options),
    format: formatting(scope),
    config,
    options(defaults, secrets = []) {
      into.secrets.push(...secrets.map((secret) => `${name}.${secret}`));
      into.defaults = defaults;
      return readOptions(name, config.sections[name], defaults, (message, key) => warn({ key, message }));
    },
    settings: savedSettings(around, name, log.error),
    log,
    add: Object.fromEntries(points.map(([point, add]) => [point, duringSetup(add)])) as unknown as PluginContext['add'],
    on: duringSetup((event, listener) => {
      if (!EVENT_NAMES.includes(event))
        throw new ChardError(`there is no event ${event}.${didYouMean(event, EVENT_NAMES)}`);
      const hear = async (detail: never): Promise<unknown> => {
        const answer: unknown = await (listener as unknown as (detail: never) => unknown)(detail);
        return event === 'before_choose_candidate' ? guardChoices(answer) : answer;
      };
      into.listeners.push({ event, listener: guard.reporting(`its listener for ${event}`, hear) });
    }),
    emit: around.emit,
    library,
    get changes() {
      return scope.operations.changes;
    },
    files: host.files,
    readTags: async (file) => (await inspect(file, { mappings: around.tagMappings() })).tags,
    readPictures,
    tagFields: () => tagFields(around.tagMappings()),
    imageType,
    get sources() {
      return around.sources();
    },
    albumFields: (release) => albumFields(release, config),
    trackFields: (track, release) => trackFields(track, release, config),
    enqueue: around.enqueue,
    regex: compileRegex,
    asciify: (text) => asciify(text),
    render: async (template, values) => renderTemplate(template, values),
    async python(request) {
      if (!(await host.mayRun({ kind: 'python', name, source: request.userCode }))) {
        throw new ChardError("you have not agreed to run the config's Python");
      }
      const { loadPythonModule } = await import('./python.js');
      const { call, close } = await loadPythonModule(host.pythonUrl, request, log.info);
      into.cleanups.push(close);
      return { call };
    },
  };
  return { context, seal: () => void (sealed = true) };
}

/** Each change is saved by itself: a plugin has no other way to. */
function savedSettings(
  around: SharedContext,
  name: string,
  fail: (message: string) => void,
): PluginContext['settings'] {
  const records = around.library.records<unknown>(`plugin:${name}`);
  let isDue = false;
  // Once for a whole run of changes: a listener may make one for each of thousands of tracks.
  function save(): void {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      around.library.save().catch((cause) => fail(`its settings were not saved: ${messageOf(cause)}`));
      around.settingsChanged();
    });
  }
  return {
    get: (key) => records.get(key),
    keys: (prefix) => records.keys(prefix),
    entries: (prefix) => records.entries(prefix),
    set(key, value) {
      records.set(key, value);
      save();
    },
    delete(key) {
      records.delete(key);
      save();
    },
  };
}
