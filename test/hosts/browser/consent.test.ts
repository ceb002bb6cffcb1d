import { expect, it, vi } from 'vitest';
import { withConsent } from '../../../src/hosts/browser/consent.js';
import type { Consent } from '../../../src/hosts/browser/types.js';

vi.mock('idb-keyval');

function setUp(answer: boolean, stored: string[] = []) {
  const subjects = new Set(stored);
  const asked: Consent[] = [];
  const { mayContact } = withConsent(
    { has: async (subject) => subjects.has(subject), add: async (subject) => void subjects.add(subject) },
    async (consent) => (asked.push(consent), answer),
  );
  const hosts = (): string[] => asked.flatMap((consent) => (consent.kind === 'network' ? consent.host : []));
  return { mayContact, asked, hosts, subjects };
}

it.each([true, false])('asks once for each host, however many requests wait: %s', async (answer) => {
  const { mayContact, hosts, subjects } = setUp(answer);
  const answers = await Promise.all(['a.test', 'a.test', 'a.test:81'].map((host) => mayContact({ host })));
  expect([...answers, await mayContact({ host: 'a.test' })]).toEqual(Array(4).fill(answer));
  expect([hosts(), subjects.size]).toEqual([['a.test', 'a.test:81'], answer ? 2 : 0]);
});

it("asks about a manifest's hosts together, and about any other alone", async () => {
  const { mayContact, asked, hosts } = setUp(true);
  const declared = ['api.a.test', '*.b.test', '*.test'];
  for (const host of ['api.a.test', 'x.y.b.test', 'b.test', 'notb.test'])
    await mayContact({ host, plugin: 'p', declared });
  expect(hosts()).toEqual(['api.a.test', 'notb.test']);
  expect(asked).toMatchObject([{ plugin: 'p', others: declared.slice(1) }, { others: [] }]);
});

it("lets the first release's one yes stand for that release's sources alone", async () => {
  const { mayContact, hosts } = setUp(true, ['network']);
  for (const host of ['musicbrainz.org', 'coverartarchive.org', 'ia8.us.archive.org', 'a.test'])
    await mayContact({ host });
  expect(hosts()).toEqual(['a.test']);
});
