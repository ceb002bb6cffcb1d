import { feeding } from '../kernels.js';
import { keyOf, loadKeyKernel } from '../key.js';
import type { Analyser } from '../types.js';

declare module '../types.js' {
  interface Analysers {
    key: { options: object; result: string | null };
  }
}

const key: Analyser<object, string | null> = async () => {
  const kernel = await loadKeyKernel();
  return (format) => ({ hear: feeding(kernel, format), finish: () => keyOf(kernel) });
};

export default key;
