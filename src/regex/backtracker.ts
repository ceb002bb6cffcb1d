import type { CharacterTest } from './characters.js';
import type { Program } from './program.js';
import type { Place } from './tree.js';

export interface Attempt {
  from: number;
  /** The match must start at `from`, and with `whole` reach the end. */
  anchored?: boolean;
  whole?: boolean;
  /** An empty match at `from` does not count. */
  mustAdvance?: boolean;
}

const FAIL = -1;
const STEPS_PER_CHECK = 16_384;

const sizeOf = (code: number): number => (code > 0xffff ? 2 : 1);
export const splitsPair = (text: string, at: number): boolean => at > 0 && text.codePointAt(at - 1)! > 0xffff;
const before = (text: string, at: number): number => at - (splitsPair(text, at - 1) ? 2 : 1);

/** Matches in the order that Python's engine does, on a stack of its own, and can be stopped. */
export class Backtracker {
  /** Pairs: an instruction and a place to go back to, or a register's complement and the value to give it back. */
  private readonly stack: number[] = [];
  private readonly registers: number[];
  private attempt: Attempt = { from: 0 };
  private fuel = STEPS_PER_CHECK;

  /** @param check Called now and then with the stack's size. It stops the match by throwing. */
  constructor(
    private readonly program: Program,
    private readonly text: string,
    private readonly check: (stackSize: number) => void,
  ) {
    this.registers = new Array<number>(program.registerCount);
  }

  /** Where each group starts and ends, -1 for one that took no part. */
  find(attempt: Attempt): readonly number[] | undefined {
    const { text, registers } = this;
    this.attempt = attempt;
    this.stack.length = 0;
    this.fuel -= registers.length;
    registers.fill(-1);
    for (let start = attempt.from; start <= text.length; start += sizeOf(text.codePointAt(start) ?? 0)) {
      const end = this.run(0, start);
      if (end !== FAIL) {
        [registers[0], registers[1]] = [start, end];
        return registers;
      }
      if (attempt.anchored) break;
    }
    return undefined;
  }

  /** Where the match ends. On failure, the stack and registers are as they were. */
  private run(next: number, at: number): number {
    const { text, stack, registers } = this;
    const { code } = this.program;
    const base = stack.length;
    for (;;) {
      if (--this.fuel < 0) {
        this.fuel = STEPS_PER_CHECK;
        this.check(stack.length);
      }
      const step = code[next++]!;
      switch (step.op) {
        case 'character': {
          const character = text.codePointAt(at);
          at = character !== undefined && step.test(character) ? at + sizeOf(character) : FAIL;
          break;
        }
        case 'run': {
          let count = 0;
          for (; count < step.max && at < text.length; count++) {
            const character = text.codePointAt(at)!;
            if (!step.test(character)) break;
            if (count >= step.min) stack.push(next, at);
            at += sizeOf(character);
          }
          this.fuel -= count;
          if (count < step.min) at = FAIL;
          break;
        }
        case 'place':
          if (!isAt(step.place, text, at, step.isWord)) at = FAIL;
          break;
        case 'fork':
          stack.push(step.to, at);
          break;
        case 'jump':
          next = step.to;
          break;
        case 'open':
          this.set(step.register, at);
          break;
        case 'close':
          this.set(2 * step.group, registers[step.register]!);
          this.set(2 * step.group + 1, at);
          break;
        case 'reference':
          at = this.repeatGroup(step.group, step.ignoreCase, at);
          break;
        case 'unless':
          if (registers[2 * step.group]! < 0) next = step.to;
          break;
        case 'enter':
          this.set(step.register, 0);
          this.set(step.register + 1, -1);
          break;
        case 'loop': {
          const rounds = registers[step.register]!;
          if (rounds < step.min) {
            this.set(step.register, rounds + 1);
            next++;
          } else if (rounds >= step.max || registers[step.register + 1] === at) {
            next = step.to;
          } else {
            stack.push(step.greedy ? step.to : next, at);
            if (!step.greedy) next = step.to;
          }
          break;
        }
        case 'round':
          this.set(step.register, registers[step.register]! + 1);
          this.set(step.register + 1, at);
          break;
        case 'inner': {
          const end = this.runInner(next, at, step.behind);
          if ((end === FAIL) !== step.negated) at = FAIL;
          else if (step.consumes) at = end;
          next = step.to;
          break;
        }
        case 'innerEnd':
          return at;
        case 'accept': {
          const { from, whole, mustAdvance } = this.attempt;
          if (!(whole && at < text.length) && !(mustAdvance && at === from)) return at;
          at = FAIL;
        }
      }
      while (at === FAIL) {
        if (stack.length === base) return FAIL;
        const value = stack.pop()!;
        next = stack.pop()!;
        if (next < 0) registers[~next] = value;
        else at = value;
      }
    }
  }

  private set(register: number, value: number): void {
    this.stack.push(~register, this.registers[register]!);
    this.registers[register] = value;
  }

  /** Afterwards its groups can still be undone, but its other ways are gone. */
  private runInner(next: number, at: number, behind: number): number {
    const { stack } = this;
    if (behind > at) return FAIL;
    this.fuel -= behind;
    for (let n = 0; n < behind; n++) at = before(this.text, at);
    if (at < 0) return FAIL;
    let kept = stack.length;
    const end = this.run(next, at);
    for (let n = kept; n < stack.length; n += 2) {
      if (stack[n]! >= 0) continue;
      stack[kept++] = stack[n]!;
      stack[kept++] = stack[n + 1]!;
    }
    stack.length = kept;
    return end;
  }

  private repeatGroup(group: number, ignoreCase: boolean, at: number): number {
    const [start = -1, end] = this.registers.slice(2 * group, 2 * group + 2);
    if (start < 0) return FAIL;
    const wanted = this.text.slice(start, end);
    const found = this.text.slice(at, at + wanted.length);
    this.fuel -= wanted.length;
    return found === wanted || (ignoreCase && found.toLowerCase() === wanted.toLowerCase()) ? at + wanted.length : FAIL;
  }
}

function isAt(place: Place, text: string, at: number, isWord: CharacterTest): boolean {
  switch (place) {
    case 'start':
      return at === 0;
    case 'end':
      return at === text.length;
    case 'endOrLastNewline':
      return at === text.length || (at === text.length - 1 && text[at] === '\n');
    case 'lineStart':
      return at === 0 || text[at - 1] === '\n';
    case 'lineEnd':
      return at === text.length || text[at] === '\n';
    default: {
      const wordBefore = at > 0 && isWord(text.codePointAt(before(text, at))!);
      const wordAfter = at < text.length && isWord(text.codePointAt(at)!);
      return (wordBefore !== wordAfter) === (place === 'boundary');
    }
  }
}
