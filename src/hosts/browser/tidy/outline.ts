import { OFFER, TICKED, UNSURE, type Mask, type Section, type Snapshot } from './snapshot.js';
import { trashedBy } from './summary.js';
import type { Row, Target, View } from './types.js';

/** A heading, and the rows up to the next one. It is an album's if it has a `section`, and else a kind's. */
interface Block {
  key: string;
  start: number;
  depth: number;
  kind: number;
  section?: Section;
}

/** A row below a heading. Its key starts with the heading's. */
interface Entry {
  key: string;
  depth: number;
  places: number[];
  /** For a line of several proposals. */
  isOpen?: boolean;
  alternative?: number;
}

const SEPARATOR = '\0';
const headingOf = (key: string): string => key.split(SEPARATOR)[0]!;

/** The rows of one view. It knows where each heading is, and makes the rows below one only when they are asked for. */
export class Outline {
  length = 0;
  private readonly blocks: Block[] = [];
  private readonly mask: Mask;
  private readonly toggled: ReadonlySet<string>;
  /** The headings that are folded, or have a line that is unfolded. */
  private readonly unusual: ReadonlySet<string>;

  constructor(
    private readonly snapshot: Snapshot,
    view: View,
    scope: Mask,
  ) {
    this.toggled = new Set(view.toggled);
    this.unusual = new Set(view.toggled.map(headingOf));
    this.mask = view.unsureOnly ? scope.map((wanted, place) => (snapshot.flags[place]! & UNSURE ? wanted : 0)) : scope;
    if (view.order === 'album' && view.kind === undefined) this.addSections(snapshot.byAlbum, 0, -1);
    else snapshot.kinds.forEach(({ name }, kind) => (view.kind ?? name) === name && this.addKind(`kind ${name}`, kind));
  }

  rows(start: number, end: number): Row[] {
    const rows: Row[] = [];
    for (let n = this.blockAt(start); n < this.blocks.length && this.blocks[n]!.start < end; n++) {
      const block = this.blocks[n]!;
      if (block.start >= start) rows.push(this.headingRow(block));
      this.entriesOf(block).forEach((entry, offset, all) => {
        const index = block.start + 1 + offset;
        if (index >= start && index < end) rows.push(this.entryRow(entry, all[offset - 1]));
      });
    }
    return rows;
  }

  /** The places of a target's proposals: none if it is no longer shown. With no target, all that are shown. */
  places(target?: Target): number[] {
    if (!target) return this.blocks.flatMap((block) => (block.depth === 0 ? this.placesUnder(block) : []));
    const found = this.find(target);
    return found?.entry?.places ?? (found ? this.placesUnder(found.block) : []);
  }

  /** Which alternative a row stands for, if it is a choice. */
  alternativeOf(key: string): number | undefined {
    return this.find({ key })?.entry?.alternative;
  }

  /** -1 if it is not shown. */
  indexOf(target: Target): number {
    return this.find(target)?.index ?? -1;
  }

  /** The index of the first heading after a row's group, if there is one. */
  groupAfter(key: string): number | undefined {
    const own = this.find({ key, group: true })?.block;
    return own && this.blocks.find(({ start, depth }) => start > own.start && depth <= own.depth)?.start;
  }

  /** The index of the nearest heading above or below. */
  nextHeading(from: number, step: 1 | -1): number {
    return this.blocks[step > 0 ? this.blockAt(from) + 1 : this.blockAt(from - 1)]?.start ?? from;
  }

  private addKind(key: string, kind: number): void {
    const sections = this.snapshot.byKind[kind]!;
    if (!sections.some((section) => this.sizeOf(section) > 0)) return;
    this.blocks.push({ key, start: this.length++, depth: 0, kind });
    if (!this.toggled.has(key)) this.addSections(sections, 1, kind);
  }

  private addSections(sections: readonly Section[], depth: number, kind: number): void {
    for (const section of sections) {
      const size = this.sizeOf(section);
      if (size === 0) continue;
      const block = { key: section.key, start: this.length, depth, kind, section };
      this.blocks.push(block);
      this.length += 1 + (this.unusual.size > 0 && this.unusual.has(block.key) ? this.entriesOf(block).length : size);
    }
  }

  /** How many rows it has while nothing is folded or unfolded. */
  private sizeOf({ lines }: Section): number {
    const { lineStarts, flags, proposals } = this.snapshot;
    let size = 0;
    for (const line of lines) {
      let place = lineStarts[line]!;
      while (place < lineStarts[line + 1]! && !this.mask[place]) place++;
      if (place === lineStarts[line + 1]) continue;
      size += 1 + (flags[place]! & OFFER ? (proposals[place]!.alternatives?.length ?? 0) : 0);
    }
    return size;
  }

  private blockAt(index: number): number {
    return Math.max(
      0,
      this.blocks.findLastIndex(({ start }) => start <= index),
    );
  }

  private placesIn(lines: readonly number[], places: number[] = []): number[] {
    const { lineStarts } = this.snapshot;
    for (const line of lines)
      for (let place = lineStarts[line]!; place < lineStarts[line + 1]!; place++)
        if (this.mask[place]) places.push(place);
    return places;
  }

  private placesUnder({ section, kind }: Block): number[] {
    const places: number[] = [];
    for (const { lines } of section ? [section] : this.snapshot.byKind[kind]!) this.placesIn(lines, places);
    return places;
  }

  private entriesOf({ key: heading, section, depth }: Block): Entry[] {
    if (!section || this.toggled.has(heading)) return [];
    const keyOf = (what: string, place: number): string =>
      [heading, what, this.snapshot.proposals[place]!.id].join(SEPARATOR);
    const single = (place: number, depth: number): Entry => ({ key: keyOf('one', place), depth, places: [place] });
    return section.lines.flatMap((line): Entry[] => {
      const places = this.placesIn([line]);
      const [first] = places;
      if (first === undefined) return [];
      if (places.length > 1) {
        const key = keyOf('shared', this.snapshot.lineStarts[line]!);
        const isOpen = this.toggled.has(key);
        return [
          { key, depth: depth + 1, places, isOpen },
          ...(isOpen ? places.map((at) => single(at, depth + 2)) : []),
        ];
      }
      const choices = (this.snapshot.proposals[first]!.alternatives ?? []).map(({ items }, alternative) => {
        return { key: keyOf(`choice ${alternative} ${items[0]}`, first), depth: depth + 2, places, alternative };
      });
      return [single(first, depth + 1), ...choices];
    });
  }

  private find({ key, group }: Target): { block: Block; entry?: Entry; index: number } | undefined {
    const heading = headingOf(key);
    const block = this.blocks.find((each) => each.key === heading);
    if (!block || key === heading) return block && { block, index: block.start };
    const entries = this.entriesOf(block);
    const offset = entries.findIndex((entry) => entry.key === key);
    if (offset < 0) return undefined;
    return group ? { block, index: block.start } : { block, entry: entries[offset], index: block.start + 1 + offset };
  }

  private tallyOf(places: readonly number[]): Pick<Row, 'proposals' | 'ticked'> {
    const { flags } = this.snapshot;
    return { proposals: places.length, ticked: places.reduce((count, place) => count + (flags[place]! & TICKED), 0) };
  }

  private headingRow(block: Block): Row {
    const { key, depth, section, kind } = block;
    const places = this.placesUnder(block);
    const base = { key, depth, isOpen: !this.toggled.has(key), ...this.tallyOf(places) };
    if (!section) {
      const { name, title, description } = this.snapshot.kinds[kind]!;
      return { type: 'kind', ...base, name, title, description };
    }
    const { artist, album, folder } = section.album;
    return { type: 'album', ...base, artist, album, folder, item: this.snapshot.proposals[places[0]!]!.items[0] ?? 0 };
  }

  private entryRow({ key, depth, places, isOpen, alternative }: Entry, above: Entry | undefined): Row {
    const { proposals } = this.snapshot;
    const { items, alternatives, ...proposal } = proposals[places[0]!]!;
    const base = { key, depth, isOpen, ...this.tallyOf(places) };
    if (alternative !== undefined) {
      const [isBest, isChosen] = [alternative === 0, alternative === (proposal.alternative ?? 0)];
      const [own, going] = [alternatives![alternative]!, new Set(trashedBy(proposals[places[0]!]!))];
      const trashed = own.items.filter((id) => going.has(id)).length;
      return { type: 'choice', ...base, ...own, isBest, isChosen, removes: proposal.removes, trashed };
    }
    const tracks = Math.max(places.length, items.length);
    const previous = above?.places.length === 1 ? proposals[above.places[0]!] : undefined;
    const continues = tracks === 1 && previous?.items.length === 1 && previous.path === proposal.path;
    return { type: 'change', ...base, proposal, item: items[0] ?? 0, tracks, continues };
  }
}
