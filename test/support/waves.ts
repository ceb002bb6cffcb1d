/** A sample from -1 to 1, given the time in seconds. */
export type Wave = (time: number, channel: number) => number;

export interface Sound {
  wave: Wave;
  seconds: number;
  rate?: number;
  channels?: number;
  /** 32 is floats. */
  bits?: 16 | 24 | 32;
}

/** `level` is that of the peak, in dB. */
export const sine =
  (frequency: number, level = -12): Wave =>
  (time) =>
    10 ** (level / 20) * Math.sin(2 * Math.PI * frequency * time);

/** Plucked chords with a little noise, four to the second: another tune for each seed, and the same on every run. */
export function tune(seed = 0): Wave {
  const chance = (n: number): number => {
    const mixed = Math.imul(n ^ (n >>> 15) ^ Math.imul(seed + 1, 0x9e3779b1), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
  };
  return (time, channel) => {
    const step = Math.floor(time * 4);
    let sum = 0;
    for (let voice = 0; voice < 3; voice++) {
      const frequency = 110 * 2 ** (voice + Math.floor(chance(step * 3 + voice) * 12) / 12);
      sum += Math.sin(2 * Math.PI * frequency * time + channel * voice);
    }
    return (
      0.2 * sum * Math.exp(-3 * (time * 4 - step)) + 0.02 * (chance(Math.round(time * 96_000) * 2 + channel) - 0.5)
    );
  };
}

export function wavBytes({ wave, seconds, rate = 44_100, channels = 2, bits = 16 }: Sound): Buffer<ArrayBuffer> {
  const [frames, width] = [Math.round(seconds * rate), bits / 8];
  const bytes = Buffer.alloc(44 + frames * channels * width);
  bytes.write('RIFF....WAVEfmt ');
  bytes.writeUInt32LE(bytes.length - 8, 4);
  bytes.writeUInt32LE(16, 16);
  bytes.writeUInt16LE(bits === 32 ? 3 : 1, 20);
  bytes.writeUInt16LE(channels, 22);
  bytes.writeUInt32LE(rate, 24);
  bytes.writeUInt32LE(rate * channels * width, 28);
  bytes.writeUInt16LE(channels * width, 32);
  bytes.writeUInt16LE(bits, 34);
  bytes.write('data', 36);
  bytes.writeUInt32LE(bytes.length - 44, 40);
  const full = 2 ** (bits - 1);
  for (let i = 0; i < frames * channels; i++) {
    const sample = wave(Math.floor(i / channels) / rate, i % channels);
    if (bits === 32) bytes.writeFloatLE(sample, 44 + i * 4);
    else bytes.writeIntLE(Math.max(-full, Math.min(full - 1, Math.round(sample * full))), 44 + i * width, width);
  }
  return bytes;
}

export const wavFile = (sound: Sound): File => new File([wavBytes(sound)], 'sound.wav');
