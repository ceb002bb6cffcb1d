import * as v from 'valibot';
import { ChardError, msg, type Message, type PluginContext } from '../../api/index.js';

export const PUBLIC_HOST = 'api.acoustid.org';
const RATE_LIMIT = { requests: 3, seconds: 1 };
const [BAD_APPLICATION_KEY, BAD_USER_KEY] = [4, 6];
const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])(:\d+)?$/;

const Release = v.object({
  id: v.string(),
  country: v.nullish(v.string()),
  date: v.nullish(v.object({ year: v.nullish(v.number()) })),
});
const Releases = v.nullish(v.array(Release), []);
const Recording = v.object({
  id: v.string(),
  releases: Releases,
  releasegroups: v.nullish(v.array(v.object({ releases: Releases })), []),
});
const LookUp = v.object({
  status: v.literal('ok'),
  results: v.array(v.object({ id: v.string(), score: v.number(), recordings: v.nullish(v.array(Recording), []) })),
});
const Submitted = v.object({ status: v.literal('ok') });
const Refusal = v.object({ error: v.object({ code: v.number(), message: v.string() }) });

export type Release = v.InferOutput<typeof Release>;
export type Result = v.InferOutput<typeof LookUp>['results'][number];
/** By AcoustID's names, such as `fingerprint`, `duration` and `mbid`. */
export type Submission = Record<string, string>;

export interface Account {
  host: string;
  /** Names the program. Every request needs one. */
  applicationKey: string;
  /** Names the person who submits. */
  userKey: string;
}

export interface Client {
  lookUp(fingerprint: string, seconds: number, signal?: AbortSignal): Promise<Result[]>;
  submit(submissions: readonly Submission[], signal?: AbortSignal): Promise<void>;
}

export const NO_APPLICATION_KEY = msg(
  'acoustid-no-key',
  'Nothing is sent to AcoustID without an application key. Get a free one at https://acoustid.org/new-application, and set it as chroma.application_key.',
);
export const NO_USER_KEY = msg(
  'acoustid-no-key',
  'Submitting needs your own user key. Get it at https://acoustid.org/api-key, and set it as acoustid.apikey.',
);

function baseUrl(host: string): string {
  const url = /^https?:\/\//.test(host) ? host : `${LOOPBACK.test(host) ? 'http' : 'https'}://${host}`;
  if (!URL.canParse(url)) throw new ChardError(msg('bad-option', 'chroma.host is not a host name: {host}', { host }));
  return url.replace(/\/+$/, '');
}

export function createClient(context: PluginContext, { host, applicationKey, userKey }: Account): Client {
  const base = baseUrl(host);
  // A page may not name itself, and trying would cost a preflight request.
  const headers = context.host === 'node' ? { 'User-Agent': 'Chard-chroma/1.0.0' } : undefined;
  /** A key that was refused is not sent again. */
  let refused: Message | undefined;

  function reasonFor({ code, message }: { code: number; message: string }): Message {
    if (code === BAD_APPLICATION_KEY) {
      return (refused = msg(
        'acoustid-key-refused',
        'AcoustID refused {option} as an application key, which is not the same as a user key. Get a free one at https://acoustid.org/new-application, and set it as chroma.application_key.',
        { option: applicationKey ? 'chroma.application_key' : 'acoustid.apikey' },
      ));
    }
    if (code === BAD_USER_KEY) {
      return msg(
        'acoustid-key-refused',
        'AcoustID refused acoustid.apikey as a user key. Yours is at https://acoustid.org/api-key.',
      );
    }
    // Its words may quote the request.
    const keys = [applicationKey, userKey].filter(Boolean);
    const reason = keys.reduce((text, key) => text.replaceAll(key, 'REDACTED'), message).slice(0, 200);
    return msg('acoustid-refused', 'AcoustID refused the request: {reason}', { reason });
  }

  async function post<Shape extends v.GenericSchema>(
    path: 'lookup' | 'submit',
    fields: Record<string, string>,
    shape: Shape,
    signal?: AbortSignal,
  ): Promise<v.InferOutput<Shape>> {
    if (refused) throw new ChardError(refused);
    const response = await context.request(`${base}/v2/${path}`, {
      method: 'POST',
      // As a form, which keeps the keys out of addresses and needs no preflight.
      body: new URLSearchParams({ ...fields, client: applicationKey || userKey, format: 'json' }),
      headers,
      signal,
      rateLimit: LOOPBACK.test(new URL(base).host) ? undefined : RATE_LIMIT,
      idempotent: path === 'lookup',
      allowStatus: [400],
    });
    const reply: unknown = await response.json().catch(() => undefined);
    if (v.is(Refusal, reply)) throw new ChardError(reasonFor(reply.error));
    const parsed = v.safeParse(shape, reply);
    if (response.ok && parsed.success) return parsed.output;
    throw new ChardError(
      msg('reply-unreadable', '{host} sent a reply that cannot be read', { host: new URL(base).host }),
    );
  }

  return {
    async lookUp(fingerprint, seconds, signal) {
      const fields = { fingerprint, duration: `${Math.floor(seconds)}`, meta: 'recordings releases' };
      return (await post('lookup', fields, LookUp, signal)).results;
    },
    async submit(submissions, signal) {
      const fields = submissions.flatMap((submission, n) =>
        Object.entries(submission).map(([name, value]): [string, string] => [`${name}.${n}`, value]),
      );
      await post('submit', { ...Object.fromEntries(fields), user: userKey }, Submitted, signal);
    },
  };
}
