import { ChardError } from '../util/errors.js';
import type { Problem } from './types.js';

const NAMED_PROBLEMS = 3;

export class StalePlanError extends ChardError {
  override name = 'StalePlanError';
  constructor(readonly problems: readonly Problem[]) {
    const named = problems.slice(0, NAMED_PROBLEMS).map(({ message }) => message);
    const more = problems.length > NAMED_PROBLEMS ? ` And ${problems.length - NAMED_PROBLEMS} more.` : '';
    super(`The plan is out of date, so nothing was changed. ${named.join(' ')}${more}`);
  }
}

export const changedSince = (path: string): ChardError =>
  new ChardError(`"${path}" has changed since, so it was left as it is.`);
