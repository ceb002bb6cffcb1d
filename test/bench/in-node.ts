// Runs in a process of its own, so that memory is the library's alone. Prints HostFigures as JSON.
import { setTimeout } from 'node:timers/promises';
import { openFileStore } from '../../src/hosts/node/store.js';
import { CoreBench } from './core.js';
import type { HostFigures } from './figures.js';

async function memoryInUse(): Promise<number> {
  // Buffers are freed a moment after the collection that finds them dead.
  for (let round = 0; round < 2; round++) await setTimeout(200, gc!());
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const [library, inFull] = process.argv.slice(2);
const store = await openFileStore(library!, { seconds: 1, signal: new AbortController().signal }, console.warn);
const core = new CoreBench({ store });
const figures: HostFigures = { ...(await core.measure()), memory: await memoryInUse() };
if (inFull) {
  await core.workOn();
  figures.laterMemory = await memoryInUse();
  figures.inline = await core.measureInline();
}
store.close();
console.log(JSON.stringify(figures));
