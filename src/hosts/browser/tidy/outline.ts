import type { KindInfo } from '../../../operations/tidy/types.js';
import type { Proposal } from '../../../operations/tidy/views.js';
import { lineOf, type Line } from './lines.js';
import type { Section, Snapshot } from './snapshot.js';
import type { Row, Tally, Target, View } from './types.js';

type Entry =
  | { type: 'kind'; key: string; kind: KindInfo; sections: readonly Section[] }
  | ({ type: 'album' } & Section)
  | Line
  | { type: 'choice'; key: string; proposal: Proposal; index: number };

export type Sieve = (proposal: Proposal) => boolean;

function sift(sections: readonly Section[], isShown: Sieve): Section[] {
  const sifted: Section[] = [];
  for (const section of sections) {
    const lines: Line[] = [];
    for (const line of section.lines) {
      if (line.proposals.every(isShown)) lines.push(line);
      else if (line.proposals.length > 1 && line.proposals.some(isShown))
        lines.push({ ...line, proposals: line.proposals.filter(isShown) });
    }
    if (lines.length > 0) sifted.push({ ...section, lines });
  }
  return sifted;
}

function proposalsOf(entry: Entry): readonly Proposal[] {
  if (entry.type === 'choice') return [entry.proposal];
  if (entry.type === 'change') return entry.proposals;
  const proposals: Proposal[] = [];
  for (const { lines } of entry.type === 'kind' ? entry.sections : [entry])
    for (const line of lines) for (const proposal of line.proposals) proposals.push(proposal);
  return proposals;
}

const tallyOf = (proposals: readonly Proposal[]): Tally => ({
  proposals: proposals.length,
  ticked: proposals.reduce((count, { ticked }) => count + Number(ticked), 0),
});

const isHeading = ({ type }: Entry): boolean => type === 'kind' || type === 'album';

/** The rows of one view: headings, lines and choices, in the order in which they are shown. */
export class Outline {
  private readonly entries: Entry[] = [];
  private readonly depths: number[] = [];
  private readonly toggled: ReadonlySet<string>;

  constructor(snapshot: Snapshot, view: View, isInScope: Sieve) {
    this.toggled = new Set(view.toggled);
    const isShown: Sieve = view.unsureOnly ? (proposal) => !proposal.sure && isInScope(proposal) : isInScope;
    if (view.order === 'album' && view.kind === undefined) {
      this.addSections(sift(snapshot.byAlbum, isShown), 0);
      return;
    }
    for (const { name, title, description } of snapshot.kinds) {
      if (view.kind !== undefined && view.kind !== name) continue;
      const sections = sift(snapshot.byKind.get(name) ?? [], isShown);
      if (sections.length === 0) continue;
      const key = `kind ${name}`;
      this.add({ type: 'kind', key, kind: { name, title, description }, sections }, 0);
      if (!this.toggled.has(key)) this.addSections(sections, 1);
    }
  }

  get length(): number {
    return this.entries.length;
  }

  rows(start: number, end: number): Row[] {
    return this.entries.slice(start, end).map((entry, offset) => this.rowOf(entry, start + offset));
  }

  /** None, if the row is no longer shown. With no target, all that are shown. */
  proposals(target?: Target): readonly Proposal[] {
    if (!target) return this.entries.flatMap((entry, index) => (this.depths[index] === 0 ? proposalsOf(entry) : []));
    const entry = this.entries[this.indexOf(target)];
    return entry ? proposalsOf(entry) : [];
  }

  choice(key: string): { proposal: Proposal; index: number } | undefined {
    const entry = this.entries[this.indexOf({ key })];
    return entry?.type === 'choice' ? entry : undefined;
  }

  /** The place of a row, or of its group's heading; -1 if it is not shown. */
  indexOf({ key, group }: Target): number {
    let index = this.entries.findIndex((entry) => entry.key === key);
    while (group && index > 0 && !isHeading(this.entries[index]!)) index--;
    return index;
  }

  /** The place of the first heading after a row's group, if there is one. */
  groupAfter(key: string): number | undefined {
    const heading = this.indexOf({ key, group: true });
    if (heading < 0) return undefined;
    const next = this.depths.findIndex((depth, index) => index > heading && depth <= this.depths[heading]!);
    return next < 0 ? undefined : next;
  }

  /** The place of the nearest heading above or below. */
  nextHeading(from: number, step: 1 | -1): number {
    for (let index = from + step; this.entries[index]; index += step) if (isHeading(this.entries[index]!)) return index;
    return from;
  }

  private add(entry: Entry, depth: number): void {
    this.entries.push(entry);
    this.depths.push(depth);
  }

  private addSections(sections: readonly Section[], depth: number): void {
    for (const section of sections) {
      this.add({ type: 'album', ...section }, depth);
      if (!this.toggled.has(section.key)) for (const line of section.lines) this.addLine(line, depth + 1);
    }
  }

  private addLine(line: Line, depth: number): void {
    this.add(line, depth);
    const proposal = line.proposals[0]!;
    if (line.proposals.length > 1 && this.toggled.has(line.key))
      for (const each of line.proposals) this.add(lineOf(each), depth + 1);
    proposal.alternatives?.forEach((_, index) =>
      this.add({ type: 'choice', key: `choice ${index} ${line.key}`, proposal, index }, depth + 1),
    );
  }

  private rowOf(entry: Entry, place: number): Row {
    const proposals = proposalsOf(entry);
    const { key } = entry;
    const base = { key, depth: this.depths[place]!, ...tallyOf(proposals) };
    const { items, alternatives, ...proposal } = proposals[0]!;
    const item = items[0] ?? 0;
    const isToggled = this.toggled.has(key);
    if (entry.type === 'kind') return { type: 'kind', ...base, ...entry.kind, isOpen: !isToggled };
    if (entry.type === 'album') {
      const { artist, album, folder } = entry.album;
      return { type: 'album', ...base, artist, album, folder, item, isOpen: !isToggled };
    }
    if (entry.type === 'choice') {
      const [isBest, isChosen] = [entry.index === 0, entry.index === (proposal.alternative ?? 0)];
      return { type: 'choice', ...base, ...alternatives![entry.index]!, isBest, isChosen, removes: proposal.removes };
    }
    if (proposals.length > 1)
      return { type: 'change', ...base, proposal, item, tracks: proposals.length, continues: false, isOpen: isToggled };
    const above = this.entries[place - 1];
    const isSameTrack = above?.type === 'change' && above.proposals.length === 1 && above.proposals[0]!.path === proposal.path;
    return { type: 'change', ...base, proposal, item, tracks: items.length, continues: isSameTrack };
  }
}
