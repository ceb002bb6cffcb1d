import type { Config, ConfigWarning } from '../../config/types.js';
import { msg } from '../../i18n/message.js';
import type { OperationContext } from '../../operations/context.js';
import { ChardError } from '../../util/errors.js';
import type { ExtensionPoints, MetadataSource, PluginContext } from '../api/index.js';
import { API_VERSION } from '../api/manifest.js';
import type { Contributions } from './contributions.js';
import { createExtensionPoints } from './extension-points.js';
import { sealChanges } from './facades/changes.js';
import { sealFiles } from './facades/files.js';
import { sealLibrary } from './facades/library.js';
import { copyData, seal } from './facades/seal.js';
import { Guard } from './guard.js';
import { addListener } from './listeners.js';
import { albumsMembers } from './members/albums.js';
import { pluginAudio } from './members/audio.js';
import { pluginConvert } from './members/convert.js';
import { coversMembers } from './members/covers.js';
import { findingsMembers } from './members/findings.js';
import { formatting } from './members/format.js';
import { httpMembers } from './members/http.js';
import { jobsMembers } from './members/jobs.js';
import { createLog, messageMembers } from './members/messages.js';
import { savedSettings } from './members/settings.js';
import { tagsMembers } from './members/tags.js';
import { textMembers } from './members/text.js';
import { readOptions } from './options.js';
import type { PluginScope } from './scope.js';

/** What the contexts of all plugins have in common. */
export interface SharedContext {
  /** Asked for late, since the journal is opened with the registry as its emitter. */
  operations(): OperationContext;
  sources(): readonly MetadataSource[];
  emit: PluginContext['emit'];
  enqueue: PluginContext['enqueue'];
  settingsChanged(): void;
}

/** Until `endSetup`, things can be added, and warnings are about the config: they go to `warn` in place of the log. */
export function createContext(
  into: Contributions,
  config: Config,
  shared: SharedContext,
  warn: (warning: ConfigWarning) => void,
): { context: PluginContext; endSetup(): void } {
  const operations = shared.operations();
  const { host } = operations;
  const { plugin } = into;
  let isSetUp = false;
  const log = createLog(host, plugin, (warning) => !isSetUp && (warn(warning), true));
  const scope: PluginScope = { plugin, operations, into, guard: new Guard(plugin, log.error) };

  function duringSetup<Work extends (...args: never[]) => void>(work: Work): Work {
    return ((...args) => {
      if (isSetUp) throw new ChardError(msg('setup-over', 'a plugin can add things only during its setup'));
      work(...args);
    }) as Work;
  }
  const points = Object.entries(createExtensionPoints(scope, log)) as [string, () => void][];
  const add = Object.fromEntries(
    points.map(([name, point]) => [name, duringSetup(point)]),
  ) as unknown as ExtensionPoints;

  const ownConfig = copyData(config);
  const context: PluginContext = {
    apiVersion: API_VERSION,
    host: host.name,
    config: ownConfig,
    options(defaults, secrets = []) {
      into.secrets.push(...secrets.map((secret) => `${plugin}.${secret}`));
      into.defaults = defaults;
      return readOptions(plugin, copyData(ownConfig.sections[plugin]), defaults, warn);
    },
    settings: savedSettings(scope, log, shared.settingsChanged),
    log,
    format: formatting(scope),
    add,
    on: duringSetup((event, listener) => addListener(scope, event, listener as unknown as (event: never) => unknown)),
    emit: shared.emit,
    library: sealLibrary(operations.library),
    changes: sealChanges(scope),
    files: sealFiles(host.files),
    audio: seal('audio', pluginAudio(scope, add, log)),
    convert: seal('convert', pluginConvert(scope)),
    get sources() {
      return [...shared.sources()];
    },
    enqueue: shared.enqueue,
    ...messageMembers(),
    ...tagsMembers(scope, config),
    ...textMembers(scope, log),
    ...albumsMembers(scope),
    ...coversMembers(scope),
    ...findingsMembers(scope),
    ...httpMembers(scope),
    ...jobsMembers(scope),
  };
  return { context, endSetup: () => void (isSetUp = true) };
}
