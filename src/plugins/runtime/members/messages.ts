import type { ConfigWarning } from '../../../config/types.js';
import {
  msg,
  msg as pluginMessage,
  toMessage,
  type Message,
  type MessageValues,
  type Text,
} from '../../../i18n/message.js';
import type { Host, LogLevel } from '../../../platform/host.js';
import { about, ChardError, reasonOf } from '../../../util/errors.js';
import type { PluginContext, PluginLog } from '../../api/context.js';

/** Plugins in JavaScript log errors, numbers and whatever else too. */
function messageFrom(given: unknown): Message {
  const isText = typeof (given as Partial<Message> | undefined)?.message === 'string';
  if (given instanceof Error) return given instanceof ChardError ? toMessage(given) : toMessage(String(given));
  return toMessage(isText ? (given as Text) : String(given));
}

/** A message is stored as JSON and filled in again in another language, so its values must be of the declared kinds. */
function plainValues(values: Readonly<Record<string, unknown>>): MessageValues {
  const nested = (value: unknown): Message => (value instanceof Error ? reasonOf(value) : messageFrom(value));
  function plain(value: unknown): MessageValues[string] {
    if (typeof value === 'number') return value;
    if (value instanceof Date) return value.getTime();
    if (Array.isArray(value)) return value.map(nested);
    return typeof value === 'object' && value ? nested(value) : String(value ?? '');
  }
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, plain(value)]));
}

/** `warn` takes the warnings of the setup, which are about the config, and says whether it did. */
export function createLog(host: Host, plugin: string, warn: (warning: ConfigWarning) => boolean): PluginLog {
  const at = (level: LogLevel) => (text: Text) => {
    const message = messageFrom(text);
    if (level !== 'warning' || !warn({ key: plugin, ...about(plugin, message) })) host.log(level, plugin, message);
  };
  return { error: at('error'), warning: at('warning'), info: at('info'), debug: at('debug') };
}

export const messageMembers = (): Pick<PluginContext, 'msg' | 'error'> => ({
  msg(code, phrase, values) {
    if (typeof code !== 'string' || typeof phrase !== 'string') {
      throw new ChardError(msg('message-arguments', 'A message needs a code and then an English phrase.'));
    }
    try {
      return pluginMessage(code, phrase, values && plainValues(values));
    } catch (cause) {
      const reason = reasonOf(cause);
      throw new ChardError(
        msg('bad-phrase', 'The phrase "{phrase}" cannot be filled in: {reason}', { phrase, reason }),
      );
    }
  },
  error: (reason, options) => new ChardError(messageFrom(reason), options),
});
