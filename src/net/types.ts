import type { Contact } from '../platform/http.js';

/** At most so many requests in so many seconds, evenly spaced. */
export interface RateLimit {
  requests: number;
  seconds: number;
}

export interface FetchOptions extends RequestInit {
  /** For this host, from now on. Where plugins differ, the slowest holds for all. */
  rateLimit?: RateLimit;
  /** In seconds, for each try. 30 by default, and 300 with `fetch`. Waiting for the user's consent or for a turn does not count. */
  timeout?: number;
  /** How often a failed request is tried again. 4 by default. */
  retries?: number;
  /** Says that a POST or PATCH does no harm when it arrives twice, so that it may be tried again. */
  idempotent?: boolean;
}

export interface RequestOptions extends FetchOptions {
  /** Statuses outside 200 to 299 that are an answer and no failure, such as 404. */
  allowStatus?: readonly number[];
  /** The largest body to accept. 64 MB by default. */
  maxBytes?: number;
  /** For a GET: takes a reply that is at most so many seconds old, and keeps a new one. */
  cacheFor?: number;
  /** For a service that reports errors with status 200: whether this reply is worth keeping. */
  cacheIf?(response: Response): boolean | Promise<boolean>;
}

export type Caller = Omit<Contact, 'host'>;

/** One for the session, so that all plugins share each host's rate limit. */
export interface HttpClient {
  /** Gives the reply once all of it has arrived. The timeout covers the body, and a bad status throws. */
  request(url: string, options?: RequestOptions, caller?: Caller): Promise<Response>;
  /** As the standard `fetch`: any status is an answer, and the body streams. A given timeout applies to each part of it. */
  fetch(url: string, options?: FetchOptions, caller?: Caller): Promise<Response>;
}
