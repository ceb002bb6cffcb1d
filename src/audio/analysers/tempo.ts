import { feeding } from '../kernels.js';
import { tempoOf, loadTempoKernel } from '../tempo.js';
import type { Analyser } from '../types.js';

declare module '../types.js' {
  interface Analysers {
    tempo: { options: object; result: number | null };
  }
}

const tempo: Analyser<object, number | null> = async () => {
  const kernel = await loadTempoKernel();
  return (format) => ({ hear: feeding(kernel, format), finish: () => tempoOf(kernel) });
};

export default tempo;
