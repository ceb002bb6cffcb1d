import { msg, sentences, toMessage } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';
import type { Problem } from './types.js';

const NAMED_PROBLEMS = 3;

export class StalePlanError extends ChardError {
  override name = 'StalePlanError';
  constructor(readonly problems: readonly Problem[]) {
    const count = problems.length - NAMED_PROBLEMS;
    super(
      sentences(
        msg('stale-plan', 'The plan is out of date, so nothing was changed.'),
        ...problems.slice(0, NAMED_PROBLEMS).map(toMessage),
        count > 0 && msg('and-more', 'And {count, plural, one {# more} other {# more}}.', { count }),
      ),
    );
  }
}

export const changedSince = (path: string): ChardError =>
  new ChardError(msg('changed-since', '"{path}" has changed since, so it was left as it is.', { path }));

export const notInTrash = (path: string): ChardError =>
  new ChardError(msg('not-in-trash', '"{path}" is no longer in the trash.', { path }));

export const originalGone = (path: string): ChardError =>
  new ChardError(msg('original-gone', 'The original of "{path}" is gone, so the copy was kept.', { path }));
