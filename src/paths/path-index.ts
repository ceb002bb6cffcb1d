import { foldPath } from '../util/path.js';

const FACTOR = 0x01000193;
// What each UTF-16 unit does to a hash, worked out when the unit is first met. A scale is odd, so 0 means not yet.
const scales = new Int32Array(0x10000);
const terms = new Int32Array(0x10000);

/** A unit counts as the base letters that it folds to, so that no path has to be folded to be hashed. */
function learn(unit: number): void {
  const letters = foldPath(String.fromCharCode(unit)).normalize('NFD');
  let [scale, term] = [1, 0];
  for (const letter of foldPath(letters.replace(/[\p{M}\p{Cs}]/gu, '')).normalize('NFD')) {
    scale = Math.imul(scale, FACTOR);
    term = (Math.imul(term, FACTOR) + letter.codePointAt(0)!) | 0;
  }
  scales[unit] = scale;
  terms[unit] = term;
}

/** The same for paths that differ only in case or Unicode form. `start` is the hash of the text before this one. */
export function hashPath(path: string, start = 0): number {
  let hash = start;
  for (let at = 0; at < path.length; at++) {
    const unit = path.charCodeAt(at);
    if (scales[unit] === 0) learn(unit);
    hash = (Math.imul(hash, scales[unit]!) + terms[unit]!) | 0;
  }
  return hash;
}

const NONE: readonly number[] = [];

/** Finds paths as a disk that ignores case and Unicode form would. */
export class PathIndex {
  private readonly shift: number;
  /** Chains of entries, each counted from 1. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly hashes: Int32Array,
    private readonly pathAt: (entry: number) => string,
  ) {
    this.shift = Math.clz32(hashes.length * 2 + 1);
    this.heads = new Int32Array(2 ** (32 - this.shift));
    this.next = new Int32Array(hashes.length);
    for (let entry = hashes.length - 1; entry >= 0; entry--) {
      const slot = this.slotOf(hashes[entry]!);
      this.next[entry] = this.heads[slot]!;
      this.heads[slot] = entry + 1;
    }
  }

  /** Whether an entry other than `except` may have the path of this hash. It reads no path. */
  mayHold(hash: number, except = -1): boolean {
    for (let entry = this.heads[this.slotOf(hash)]! - 1; entry >= 0; entry = this.next[entry]! - 1) {
      if (entry !== except && this.hashes[entry] === hash) return true;
    }
    return false;
  }

  /** The entries that have this path, in ascending order. */
  find(path: string, hash = hashPath(path)): readonly number[] {
    let found: number[] | undefined;
    for (let entry = this.heads[this.slotOf(hash)]! - 1; entry >= 0; entry = this.next[entry]! - 1) {
      if (this.hashes[entry] !== hash) continue;
      const other = this.pathAt(entry);
      if (other === path || foldPath(other) === foldPath(path)) (found ??= []).push(entry);
    }
    return found ?? NONE;
  }

  private slotOf(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> this.shift;
  }
}
