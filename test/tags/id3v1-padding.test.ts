import { expect, it } from 'vitest';
import { toLatin1 } from '../../src/tags/binary/text.js';
import { readId3v1 } from '../../src/tags/id3/version-1.js';

it('takes the byte 0xA0 for a letter of some code page, and not for padding', () => {
  const tag = toLatin1(`TAG${' \x87\xa8\xac\xa0'.padEnd(30)}`.padEnd(128, '\0'));
  expect(readId3v1(tag).title).toBe('\x87\xa8\xac\xa0');
});
