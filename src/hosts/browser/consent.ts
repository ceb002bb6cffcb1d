import { createStore, delMany, get, keys, set } from 'idb-keyval';
import { digestOf } from '../../util/digest.js';
import { ChardError } from '../../util/errors.js';
import type { Host } from '../../platform/host.js';
import type { Consent } from './types.js';

/** Apart from the library's store, so that a backup from someone else cannot carry a consent in. */
const agreements = createStore('chard-consents', 'consents');

/** A refusal also answers the requests that follow on its heels. */
const REFUSAL_LASTS = 3000;

const digest = (text: string): Promise<string> => digestOf(new TextEncoder().encode(text));

export async function eraseConsents(folderId: string): Promise<void> {
  const own = (await keys<string>(agreements)).filter((key) => key.startsWith(`${folderId}/`));
  await delMany(own, agreements);
}

/** The two things that a host does only with the user's leave. A yes is kept: for code, until the code changes. */
export function withConsent(
  folderId: string,
  ask: (consent: Consent) => Promise<boolean>,
): Pick<Host, 'fetch' | 'mayRun'> {
  const answers = new Map<string, Promise<boolean>>();

  async function decide(key: string, consent: Consent): Promise<boolean> {
    if (await get<boolean>(key, agreements)) return true;
    const agreed = await ask(consent);
    if (agreed) await set(key, true, agreements);
    else setTimeout(() => answers.delete(key), REFUSAL_LASTS);
    return agreed;
  }

  function allows(subject: string, consent: Consent): Promise<boolean> {
    const key = `${folderId}/${subject}`;
    const answer = answers.get(key) ?? decide(key, consent);
    answers.set(key, answer);
    return answer;
  }

  return {
    mayRun: async (code) => allows(`${code.kind}/${await digest(code.source)}`, code),
    async fetch(url, init) {
      const { host } = new URL(url);
      if (!(await allows('network', { kind: 'network', host }))) {
        throw new ChardError(`Chard was not allowed to go online, so ${host} was not asked.`);
      }
      return fetch(url, { ...init, credentials: 'omit', referrerPolicy: 'no-referrer' });
    },
  };
}
