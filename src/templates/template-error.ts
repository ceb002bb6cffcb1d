import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

/** A template that is past a limit, or that failed for one model. */
export class TemplateError extends ChardError {
  override name = 'TemplateError';
}

export const TOO_MUCH_TEXT = msg('too-much-text', 'This template gives more text than Chard can hold.');
