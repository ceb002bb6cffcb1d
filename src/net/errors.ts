import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

// These name the host alone: the rest of an address often holds a key.

export const badAddress = (): ChardError =>
  new ChardError(msg('bad-address', 'A request needs a full address that starts with http:// or https://.'));

export const badRequest = (host: string): ChardError =>
  new ChardError(
    msg(
      'bad-request',
      'A request to {host} has a method, header or body that is not valid, or a password in its address.',
      { host },
    ),
  );

export const badOption = (option: string): ChardError =>
  new ChardError(
    msg('bad-request-option', 'The request option {option} is out of range or of the wrong kind.', { option }),
  );

export const notAllowed = (host: string): ChardError =>
  new ChardError(msg('host-not-allowed', 'Chard was not allowed to go online, so {host} was not asked.', { host }));

export const unreachable = (host: string, cause: unknown): ChardError =>
  new ChardError(msg('host-unreachable', '{host} cannot be reached. Are you offline?', { host }), { cause });

export const timedOut = (host: string, seconds: number): ChardError =>
  new ChardError(
    msg('host-timeout', '{host} did not answer in {seconds, plural, one {# second} other {# seconds}}', {
      host,
      seconds,
    }),
  );

export const tooBusy = (host: string): ChardError =>
  new ChardError(msg('host-busy', '{host} is too busy: try again later', { host }));

export const badStatus = (host: string, status: number): ChardError =>
  new ChardError(msg('http-status', '{host} failed with HTTP {status}', { host, status }));

export const tooLarge = (host: string, bytes: number): ChardError =>
  new ChardError(msg('reply-too-large', '{host} sent more than {size, number} MB', { host, size: bytes / 2 ** 20 }));

export const badRedirect = (host: string): ChardError =>
  new ChardError(
    msg('bad-redirect', '{host} redirected too often, or to an address that cannot be followed', { host }),
  );

const FETCH_FAILURES = ['host-unreachable', 'bad-address', 'bad-request', 'bad-redirect'];

/** The standard `fetch` fails with a TypeError, by which plugins know that they are offline. */
export const asFetchFailure = (cause: unknown): unknown =>
  cause instanceof ChardError && FETCH_FAILURES.includes(cause.code)
    ? Object.assign(new TypeError(cause.message, { cause }), { code: cause.code })
    : cause;
