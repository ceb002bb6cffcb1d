import { ChardError } from '../util/errors.js';

/** A template that is past a limit, or that failed for one model. */
export class TemplateError extends ChardError {
  override name = 'TemplateError';
}

export const TOO_MUCH_TEXT = 'This template gives more text than Chard can hold.';
