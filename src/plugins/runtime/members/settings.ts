import { msg } from '../../../i18n/message.js';
import { reasonOf } from '../../../util/errors.js';
import type { PluginContext, PluginLog } from '../../api/context.js';
import { settingsName } from '../facades/steps.js';
import type { PluginScope } from '../scope.js';

/** Each change is saved by itself: a plugin has no other way to. Values are kept as JSON, so none is shared. */
export function savedSettings(
  { plugin, operations: { library } }: PluginScope,
  log: PluginLog,
  changed: () => void,
): PluginContext['settings'] {
  const records = library.records<unknown>(settingsName(plugin));
  let isDue = false;
  // Once for a whole run of changes: a listener may make one for each of thousands of tracks.
  function save(): void {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      library.save().catch((cause) => {
        log.error(msg('settings-not-saved', 'its settings were not saved: {reason}', { reason: reasonOf(cause) }));
      });
      changed();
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
