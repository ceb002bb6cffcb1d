import type { Http } from '../platform/http.js';
import { eitherSignal } from '../util/signals.js';
import { asFetchFailure, timedOut, tooLarge, unreachable } from './errors.js';

const WITHOUT_BODY = [204, 205, 304];

/** A reply with another body. A constructed Response has no address of its own. */
export function withBody(
  {
    status,
    statusText,
    headers,
    url,
    redirected,
  }: Pick<Response, 'status' | 'statusText' | 'headers' | 'url' | 'redirected'>,
  body: BodyInit | null,
): Response {
  // Servers send statuses that the constructor refuses, such as 999.
  const init = { status: Math.min(status, 599), statusText, headers };
  return showing(new Response(WITHOUT_BODY.includes(status) ? null : body, init), { status, url, redirected });
}

/** Sets what a Response has no setters for, in its clones too. */
export function showing(response: Response, shown: Pick<Response, 'status' | 'url' | 'redirected'>): Response {
  const clone = response.clone.bind(response);
  return Object.defineProperties(response, {
    status: { value: shown.status },
    url: { value: shown.url },
    redirected: { value: shown.redirected },
    clone: { value: () => showing(clone(), shown) },
  });
}

/** One request and its reply, under a timeout. */
export class Exchange {
  private readonly stop = new AbortController();
  private readonly signal: AbortSignal;
  private deadline = 0;

  constructor(
    private readonly url: URL,
    private readonly seconds: number,
    signal: AbortSignal | undefined,
  ) {
    this.signal = eitherSignal(this.stop.signal, signal);
  }

  send(http: Http, init: RequestInit): Promise<Response> {
    this.restartClock();
    return this.inTime(() => http.fetch(this.url.href, { ...init, signal: this.signal }));
  }

  /** The whole body, in what is left of the time. */
  async readAll({ body }: Response, maxBytes: number): Promise<Uint8Array<ArrayBuffer>> {
    const reader = body?.getReader();
    const parts: Uint8Array[] = [];
    let size = 0;
    while (reader) {
      const { value } = await this.inTime(() => reader.read());
      if (!value) break;
      parts.push(value);
      size += value.length;
      if (size <= maxBytes) continue;
      this.stop.abort();
      throw tooLarge(this.url.host, maxBytes);
    }
    const bytes = new Uint8Array(size);
    parts.reduce((offset, part) => (bytes.set(part, offset), offset + part.length), 0);
    return bytes;
  }

  /** The body as it comes. The clock runs only while the reader waits for a part. */
  stream({ body }: Response): ReadableStream<Uint8Array> | null {
    const reader = body?.getReader();
    if (!reader) return null;
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      this.restartClock();
      const { value } = await this.inTime(() => reader.read()).catch((cause) => Promise.reject(asFetchFailure(cause)));
      if (value) controller.enqueue(value);
      else controller.close();
    };
    return new ReadableStream({ pull, cancel: (reason) => reader.cancel(reason) }, { highWaterMark: 0 });
  }

  private restartClock(): void {
    this.deadline = performance.now() + this.seconds * 1000;
  }

  private async inTime<Result>(step: () => Promise<Result>): Promise<Result> {
    const { signal, url } = this;
    signal.throwIfAborted();
    const timer = setTimeout(
      () => this.stop.abort(timedOut(url.host, this.seconds)),
      this.deadline - performance.now(),
    );
    let abort!: () => void;
    try {
      return await new Promise<Result>((resolve, reject) => {
        signal.addEventListener('abort', (abort = () => reject(signal.reason)));
        step().then(resolve, reject);
      });
    } catch (cause) {
      signal.throwIfAborted();
      // `fetch` fails with a TypeError. Anything else is the host's own refusal, which explains itself.
      throw cause instanceof TypeError ? unreachable(url.host, cause.cause) : cause;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }
}
