import type { Page } from '@playwright/test';

interface Reply {
  result: { objectId: string; value: number };
  objects: { objectId: string };
  usedSize: number;
  backingStorageSize: number;
}

/**
 * The JavaScript heap, buffers and WebAssembly memories of the page's worker, after a collection. DevTools is asked,
 * as a page's own reading of memory leaves WebAssembly out.
 */
export async function workerMemory(page: Page): Promise<number> {
  const devtools = await page.context().newCDPSession(page);
  const { targetInfos } = await devtools.send('Target.getTargets');
  const [worker, ...others] = targetInfos.filter(({ type }) => type === 'worker');
  if (!worker || others.length > 0) throw new Error('The page should have one worker.');
  const { sessionId } = await devtools.send('Target.attachToTarget', { targetId: worker.targetId });
  let questions = 0;
  const ask = (method: string, params = {}) =>
    new Promise<Reply>((resolve, reject) => {
      const asked = ++questions;
      setTimeout(() => reject(new Error(`${method} was not answered`)), 60_000).unref();
      devtools.on('Target.receivedMessageFromTarget', ({ message }) => {
        const { id, result, error } = JSON.parse(message);
        if (id !== asked) return;
        if (error) reject(new Error(`${method}: ${error.message}`));
        else resolve(result);
      });
      const message = JSON.stringify({ id: asked, method, params });
      devtools.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
    });

  const prototype = await ask('Runtime.evaluate', { expression: 'WebAssembly.Memory.prototype' });
  // Each search collects garbage first, and dead buffers are freed a moment later.
  const search = () => ask('Runtime.queryObjects', { prototypeObjectId: prototype.result.objectId });
  await search();
  await page.waitForTimeout(200);
  const { objects } = await search();
  const wasm = await ask('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: 'function () { return this.reduce((sum, { buffer }) => sum + buffer.byteLength, 0); }',
  });
  const { usedSize, backingStorageSize } = await ask('Runtime.getHeapUsage');
  await devtools.detach();
  console.error(usedSize, backingStorageSize, wasm.result.value);
  return usedSize + backingStorageSize + wasm.result.value;
}
