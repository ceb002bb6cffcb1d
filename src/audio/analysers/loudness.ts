import { loudnessListener } from '../loudness-meter.js';
import type { Loudness } from '../loudness.js';
import type { Analyser } from '../types.js';

declare module '../types.js' {
  interface Analysers {
    loudness: { options: { truePeak: boolean }; result: Loudness };
  }
}

const loudness: Analyser<{ truePeak: boolean }, Loudness> = ({ truePeak }) => loudnessListener(truePeak);

export default loudness;
