import type { Analyser } from '../types.js';

const samples: Analyser<object, Float32Array> = async () => () => {
  const blocks: Float32Array[] = [];
  return {
    hear: (block) => void blocks.push(block.slice()),
    finish({ frames, channels }) {
      const all = new Float32Array(frames * channels);
      blocks.reduce((at, block) => (all.set(block, at), at + block.length), 0);
      return all;
    },
  };
};

export default samples;
