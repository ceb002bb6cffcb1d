import type { FetchOptions, RequestOptions } from '../../net/types.js';

export type { FetchOptions, RateLimit, RequestOptions } from '../../net/types.js';

/** Both keep to each host's rate limit, time out, and try again. In the app, the user is asked about each new host. */
export interface HttpMembers {
  /** Gives the reply once all of it has arrived. Any failure, a bad status too, throws an error with a `code`. */
  request(url: string, options?: RequestOptions): Promise<Response>;
  /** As the standard `fetch`: any status is an answer, the body streams, and no connection is a TypeError. */
  fetch(url: string, init?: FetchOptions): Promise<Response>;
}
