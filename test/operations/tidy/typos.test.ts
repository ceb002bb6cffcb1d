import { expect, it } from 'vitest';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import { findProposals } from '../../../src/operations/tidy/find.js';
import { audioBytes } from '../../support/audio.js';
import { testSession } from '../../support/session.js';

it.each([
  ['The Salt Owls', 'The Salt Ols', true],
  ['The Salt Owls', 'The Slat Owls', true],
  ['The Salt Owls', 'The Salt Owls 2', false],
  ['Salt Owls II', 'Salt Owls III', false],
  ['Ann Leeson', 'Ann Leighson', false],
  ['Ann Lee', 'Ann Lea', false],
])('in an album by %s, takes %s for a slip: %s', async (usual, other, isSlip) => {
  const files = [usual, usual, other].map(async (artist, n) => {
    const tags = { artist, albumartist: usual, album: 'Day', title: `Song ${n}`, track: n + 1 };
    return [`Day/${n}.mp3`, await audioBytes('mp3', tags)] as const;
  });
  const session = await testSession({ files: Object.fromEntries(await Promise.all(files)) });
  await scanFolder(session);
  const { proposals } = (await findProposals(session, { only: ['spelling'] })).proposals();
  expect(proposals.map(({ after, sure }) => [after, sure])).toEqual(isSlip ? [[usual, false]] : []);
});
