import { toMessage } from '../i18n/message.js';
import type { Diagnostic } from '../util/errors.js';
import { readConfig, type ReadOptions } from './config.js';
import { ConfigError, locateWarning, type ConfigWarning } from './types.js';

export { optionNames } from './options.js';

/** For an editor: the error that stops `text` from being read, or else its warnings. */
export function diagnoseConfig(text: string, options?: ReadOptions): Diagnostic[] {
  try {
    return readConfig(text, options).warnings.map((warning) => diagnostic('warning', warning));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return [diagnostic('error', { ...error.place, ...error.reasonMessage })];
  }
}

function diagnostic(severity: Diagnostic['severity'], found: ConfigWarning): Diagnostic {
  if (found.file) return { severity, ...locateWarning(found), from: 0, to: 0 };
  return { severity, ...toMessage(found), from: found.from ?? 0, to: found.to ?? 0 };
}
