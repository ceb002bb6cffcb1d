import { msg, type Message } from '../../i18n/message.js';
import { about, ChardError, reasonOf } from '../../util/errors.js';

/** It has the code of its cause. */
export class PluginError extends ChardError {
  override name = 'PluginError';
  constructor(
    readonly plugin: string,
    cause: unknown,
  ) {
    super(about(plugin, reasonOf(cause)), { cause });
  }
}

type Work<Args extends unknown[], Result> = (...args: Args) => Result;

/** Keeps one plugin's failures under its name. */
export class Guard {
  constructor(
    private readonly plugin: string,
    private readonly log: (message: Message) => void,
  ) {}

  /** A cancellation is no fault of the plugin's, and its caller must still know it for one. */
  blame(cause: unknown): Error {
    if (cause instanceof PluginError || (cause instanceof Error && cause.name === 'AbortError')) return cause;
    return new PluginError(this.plugin, cause);
  }

  /** For work whose caller needs the answer: it fails, with the plugin's name. */
  naming<Args extends unknown[], Result>(work: Work<Args, Result>): Work<Args, Result> {
    return recovering(work, (cause) => {
      throw this.blame(cause);
    });
  }

  /**
   * For work that its caller can do without: a failure is logged, and gives no answer. `failure` words it, or is the
   * name of the work in code, such as `changes.onChange`.
   */
  reporting<Args extends unknown[], Result>(
    failure: string | ((reason: Message) => Message),
    work: Work<Args, Result>,
  ): Work<Args, Result | undefined> {
    return recovering(work, (cause) => {
      const reason = reasonOf(cause);
      this.log(
        typeof failure === 'string'
          ? msg('callback-failed', '{callback} failed: {reason}', { callback: failure, reason })
          : failure(reason),
      );
      return undefined;
    });
  }
}

function recovering<Args extends unknown[], Result, Fallback>(
  work: Work<Args, Result>,
  recover: (cause: unknown) => Fallback,
): Work<Args, Result | Fallback> {
  return (...args) => {
    try {
      const result = work(...args);
      return result instanceof Promise ? (result.catch(recover) as Result) : result;
    } catch (cause) {
      return recover(cause);
    }
  };
}
