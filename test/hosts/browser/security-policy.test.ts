import { expect, it } from 'vitest';
import { WORKER_POLICY } from '../../../src/hosts/browser/security-policy.js';
import { codeBlocks } from '../../support/doc-examples.js';

it('the hosting page gives the header that the browser tests run under', () => {
  expect(codeBlocks('docs/hosting.md', 'http')).toEqual([`Content-Security-Policy: ${WORKER_POLICY}\n`]);
});
