/** The letter of `\d`, `\s` or `\w`, or of its opposite. */
export type Category = 'd' | 'D' | 's' | 'S' | 'w' | 'W';

/** Matches one character. */
export interface CharacterSet {
  type: 'set';
  negated: boolean;
  /** Code points, both ends included. */
  ranges: [number, number][];
  categories: Category[];
  ignoreCase: boolean;
  ascii: boolean;
}

export type Place = 'start' | 'end' | 'endOrLastNewline' | 'lineStart' | 'lineEnd' | 'boundary' | 'noBoundary';

export type Node =
  | CharacterSet
  | { type: 'place'; place: Place; ascii: boolean }
  | { type: 'sequence'; nodes: Node[] }
  | { type: 'choice'; nodes: Node[] }
  | { type: 'group'; index: number; body: Node }
  | { type: 'atomic'; body: Node }
  | { type: 'repeat'; min: number; max: number; greedy: boolean; body: Node }
  /** `behind` is the body's length in characters, for a look-behind. */
  | { type: 'look'; negated: boolean; behind?: number; body: Node }
  | { type: 'reference'; index: number; ignoreCase: boolean; width: Width }
  | { type: 'condition'; index: number; nodes: [Node, Node] };

export interface Tree {
  root: Node;
  groupCount: number;
  groupNames: ReadonlyMap<string, number>;
}

/** The fewest and the most characters. */
export type Width = readonly [number, number];

export function childrenOf(node: Node): readonly Node[] {
  return 'nodes' in node ? node.nodes : 'body' in node ? [node.body] : [];
}

export function widthOf(node: Node): Width {
  switch (node.type) {
    case 'set':
      return [1, 1];
    case 'place':
    case 'look':
      return [0, 0];
    case 'reference':
      return node.width;
    case 'sequence':
      return node.nodes.map(widthOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case 'choice':
    case 'condition':
      return node.nodes.map(widthOf).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case 'repeat': {
      const [least, most] = widthOf(node.body);
      return [least * node.min || 0, most * node.max || 0];
    }
    default:
      return widthOf(node.body);
  }
}

/** The set's one character, when it is no more than that. */
function literalOf({ negated, ranges, categories }: CharacterSet): string | undefined {
  const [first, last] = ranges[0] ?? [0, 1];
  return negated || categories.length > 0 || ranges.length > 1 || first !== last
    ? undefined
    : String.fromCodePoint(first);
}

/** The longest run of plain characters that every match holds. */
export function requiredText(root: Node): string {
  let [longest, run] = ['', ''];
  const visit = (node: Node): void => {
    if (node.type === 'sequence' || node.type === 'group') return childrenOf(node).forEach(visit);
    if (node.type === 'place') return;
    const literal = node.type === 'set' && literalOf(node);
    // Left out are those whose other case or composed form a search for folded text could miss.
    const isSafe = literal && (node.ignoreCase ? /[ -HJ-hj-~]/ : /[ -~\p{L}]/u).test(literal);
    run = isSafe ? run + literal : '';
    if (run.length > longest.length) longest = run;
  };
  visit(root);
  return longest;
}
