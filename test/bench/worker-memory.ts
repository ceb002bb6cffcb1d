import type { Page } from '@playwright/test';

interface MemoryReading {
  breakdown: { bytes: number; attribution: { scope: string }[] }[];
}

/** Without it, a reading waits up to twenty seconds for a collection. */
export const EAGER_READINGS = '--enable-blink-features=ForceEagerMeasureMemory';

/** Chromium's reading leaves WebAssembly's memories out, so this is served ahead of a worker's script to note them. */
export const NOTE_MEMORIES = `
self.wasmMemories = [];
for (const name of ['instantiate', 'instantiateStreaming']) {
  const original = WebAssembly[name];
  WebAssembly[name] = async (...args) => {
    const made = await original(...args);
    const exported = Object.values((made.instance ?? made).exports);
    self.wasmMemories.push(...exported.filter((each) => each instanceof WebAssembly.Memory));
    return made;
  };
}
`;

/** The JavaScript heap, buffers and WebAssembly memories of the page's one worker, after a collection. */
export async function workerMemory(page: Page): Promise<number> {
  const read = () => page.evaluate<MemoryReading>('performance.measureUserAgentSpecificMemory()');
  await read(); // Dead buffers are freed only after the collection that finds them.
  const { breakdown } = await read();
  const heaps = breakdown.filter(({ attribution }) => attribution[0]?.scope === 'DedicatedWorkerGlobalScope');
  const memories = await page.workers()[0]!.evaluate<number[]>('wasmMemories.map(({ buffer }) => buffer.byteLength)');
  if (heaps.length === 0 || memories.length < 2) throw new Error("The worker's memory could not be read.");
  return [...heaps.map(({ bytes }) => bytes), ...memories].reduce((sum, bytes) => sum + bytes);
}
