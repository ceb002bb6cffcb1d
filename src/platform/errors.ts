/** A failure whose message is meant for the user: hosts show it as it is, with no stack trace. */
export class ChardError extends Error {
  override name = 'ChardError';
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

/** Names the file, unless the message does. */
export const withPath = ({ path, message }: { path?: string; message: string }): string =>
  path && !message.includes(path) ? `${path}: ${message}` : message;

/** For the package's own arguments, which JavaScript callers can get wrong unseen. */
export function expectArgument(isRight: boolean, name: string, kind: string): void {
  if (!isRight) throw new TypeError(`${name} must be ${kind}.`);
}

/** A mistake in a query, template or config. `from` and `to` count UTF-16 units of the text. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  message: string;
  from: number;
  to: number;
}
