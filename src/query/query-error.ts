import type { Message } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

export interface Span {
  from: number;
  to: number;
}

/** `from` and `to` count UTF-16 units of the query; for a list of words, of those words joined by spaces. */
export class QueryError extends ChardError {
  override name = 'QueryError';
  readonly from: number;
  readonly to: number;

  constructor(message: Message, { from, to }: Span) {
    super(message);
    this.from = from;
    this.to = to;
  }
}
