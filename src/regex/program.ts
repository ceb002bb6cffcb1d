import { characterTest, wordSet, type CharacterTest } from './characters.js';
import type { Node, Place, Tree } from './tree.js';

/** Registers 2n and 2n + 1 hold where group n starts and ends. The rest are the program's own. */
export type Instruction =
  | { op: 'character'; test: CharacterTest }
  /** A greedy run of one set, which needs no loop. */
  | { op: 'run'; test: CharacterTest; min: number; max: number }
  | { op: 'place'; place: Place; isWord: CharacterTest }
  /** Goes on, and comes back to `to` on failure. */
  | { op: 'fork'; to: number }
  | { op: 'jump'; to: number }
  | { op: 'open'; register: number }
  | { op: 'close'; register: number; group: number }
  | { op: 'reference'; group: number; ignoreCase: boolean }
  | { op: 'unless'; group: number; to: number }
  /** A loop's register counts its rounds, and the next holds where the last one began. */
  | { op: 'enter' | 'round'; register: number }
  | { op: 'loop'; register: number; min: number; max: number; greedy: boolean; to: number }
  /** Runs what follows as a match of its own, never to be backtracked into, and goes on at `to`. */
  | { op: 'inner'; consumes: boolean; negated: boolean; behind: number; to: number }
  | { op: 'innerEnd' | 'accept' };

export interface Program {
  code: Instruction[];
  registerCount: number;
}

export function assemble({ root, groupCount }: Tree): Program {
  const code: Instruction[] = [];
  let registerCount = 2 * (groupCount + 1);
  const wordTests = [characterTest(wordSet(false)), characterTest(wordSet(true))] as const;

  /** Emits an instruction whose `to` is the end of what `emitBody` adds. */
  const around = (instruction: Instruction & { to: number }, emitBody: () => void): void => {
    code.push(instruction);
    emitBody();
    instruction.to = code.length;
  };

  const emitBranches = (nodes: readonly Node[], guard: () => Instruction & { to: number }): void => {
    const jumps = nodes.slice(0, -1).map((node) => {
      const jump = { op: 'jump' as const, to: 0 };
      around(guard(), () => {
        emit(node);
        code.push(jump);
      });
      return jump;
    });
    emit(nodes.at(-1)!);
    for (const jump of jumps) jump.to = code.length;
  };

  const emitRepeat = ({ body, min, max, greedy }: Node & { type: 'repeat' }): void => {
    if (body.type === 'set' && greedy) return void code.push({ op: 'run', test: characterTest(body), min, max });
    const register = (registerCount += 2) - 2;
    const top = code.push({ op: 'enter', register });
    around({ op: 'loop', register, min, max, greedy, to: 0 }, () => {
      code.push({ op: 'round', register });
      emit(body);
      code.push({ op: 'jump', to: top });
    });
  };

  const emit = (node: Node): void => {
    switch (node.type) {
      case 'set':
        return void code.push({ op: 'character', test: characterTest(node) });
      case 'place':
        return void code.push({ op: 'place', place: node.place, isWord: wordTests[node.ascii ? 1 : 0] });
      case 'reference':
        return void code.push({ op: 'reference', group: node.index, ignoreCase: node.ignoreCase });
      case 'sequence':
        return node.nodes.forEach(emit);
      case 'choice':
        return emitBranches(node.nodes, () => ({ op: 'fork', to: 0 }));
      case 'condition':
        return emitBranches(node.nodes, () => ({ op: 'unless', group: node.index, to: 0 }));
      case 'repeat':
        return emitRepeat(node);
      case 'group': {
        const register = registerCount++;
        code.push({ op: 'open', register });
        emit(node.body);
        return void code.push({ op: 'close', register, group: node.index });
      }
      default: {
        const { negated = false, behind = 0 } = node.type === 'look' ? node : {};
        return around({ op: 'inner', consumes: node.type === 'atomic', negated, behind, to: 0 }, () => {
          emit(node.body);
          code.push({ op: 'innerEnd' });
        });
      }
    }
  };

  emit(root);
  code.push({ op: 'accept' });
  return { code, registerCount };
}
