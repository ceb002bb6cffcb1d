import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';

/** Outside plugins have no compiler behind them, so what they add is checked. `what` is code: `add.command("rate")`. */
export function needs<Definition>(definition: Definition, method: keyof Definition & string, what: string): void {
  // A bare function has a `call` of its own, which is not the one meant.
  if (typeof definition === 'object' && typeof definition?.[method] === 'function') return;
  throw new ChardError(
    msg('needs-method', '{what} must be given an object with a {method}() method', { what, method }),
  );
}
