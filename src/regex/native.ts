// JavaScript's own RegExp is many times quicker, and cannot be stopped. So it gets only the patterns to which it gives
// Python's meaning, and only texts so short that even the worst backtracking is soon over.
import { needsCaseFlag, setSource, wordSet } from './characters.js';
import { childrenOf, widthOf, type Node, type Place } from './tree.js';

export interface NativeForm {
  source: string;
  flags: string;
  /** The longest text that it may be given. */
  safeLength: number;
}

const MAX_NODES = 1000;
const allowedSteps = (length: number): number => 200_000 + 200 * length;

export function nativeForm(root: Node): NativeForm | undefined {
  const nodes = descendants(root);
  if (nodes.length > MAX_NODES || !nodes.every(meansTheSame)) return undefined;
  const caseFlags = new Set(nodes.flatMap((node) => (node.type === 'set' ? needsCaseFlag(node) : [])));
  if (caseFlags.size > 1 || (caseFlags.has(true) && nodes.some((node) => 'ascii' in node && node.ascii)))
    return undefined;
  return {
    source: sourceOf(root),
    flags: caseFlags.has(true) ? 'iu' : 'u',
    safeLength: safeLength(root, nodes.length),
  };
}

function descendants(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const child of childrenOf(node)) descendants(child, found);
  return found;
}

function meansTheSame(node: Node): boolean {
  if (node.type === 'atomic' || node.type === 'condition' || node.type === 'reference') return false;
  const holdsGroup = (body: Node): boolean => descendants(body).some(({ type }) => type === 'group');
  // JavaScript matches a look-behind backwards, refuses an empty round of a loop, and clears groups at each round.
  if (node.type === 'look') return node.behind === undefined || !holdsGroup(node.body);
  if (node.type !== 'repeat') return true;
  const inner = node.body.type === 'group' ? node.body.body : node.body;
  return widthOf(node.body)[0] > 0 && (node.max <= 1 || !holdsGroup(inner));
}

function sourceOf(node: Node): string {
  switch (node.type) {
    case 'set':
      return setSource(node);
    case 'place':
      return placeSource(node.place, setSource(wordSet(node.ascii)));
    case 'choice':
      return `(?:${node.nodes.map(sourceOf).join('|')})`;
    case 'group':
      return `(${sourceOf(node.body)})`;
    case 'look':
      return `(?${node.behind === undefined ? '' : '<'}${node.negated ? '!' : '='}${sourceOf(node.body)})`;
    case 'repeat':
      return `(?:${sourceOf(node.body)}){${node.min},${node.max < Infinity ? node.max : ''}}${node.greedy ? '' : '?'}`;
    default:
      return childrenOf(node).map(sourceOf).join('');
  }
}

function placeSource(place: Place, word: string): string {
  return {
    start: '^',
    end: '$',
    endOrLastNewline: '(?=\\n?$)',
    lineStart: '(?<=^|\\n)',
    lineEnd: '(?=\\n|$)',
    boundary: `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`,
    noBoundary: `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))`,
  }[place];
}

/** No more than this many ways through the node can be tried at one place in a text of this length. */
function ways(node: Node, length: number): number {
  const each = childrenOf(node).map((child) => ways(child, length));
  if (node.type === 'choice') return each.reduce((a, b) => a + b);
  const product = each.reduce((a, b) => a * b, 1);
  if (node.type !== 'repeat') return product;
  const rounds = Math.min(node.max, length);
  return (rounds + 1) * product ** rounds;
}

/** A way visits each node once for each round of the loops around it, and `ways` has counted those rounds. */
function safeLength(root: Node, size: number): number {
  const [first] = root.type === 'sequence' ? root.nodes : [];
  const isAnchored = first?.type === 'place' && first.place === 'start';
  let safe = -1;
  for (let step = 1 << 20; step >= 1; step >>= 1) {
    const length = safe + step;
    if ((isAnchored ? 1 : length + 1) * ways(root, length) * size <= allowedSteps(length)) safe = length;
  }
  return safe;
}
