import { isGuessed } from '../../albums/marks.js';
import { GUESSED, type FieldValue } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import { isList } from '../../library/values.js';
import { groupBy } from '../../util/group-by.js';
import { dirname } from '../../util/path.js';
import type { Tracks } from './types.js';

type Cell = FieldValue | undefined;
const NONE: readonly string[] = [];

const asText = (value: Cell): string => (isList(value) ? value.join('; ') : value ? String(value) : '');
const asNumber = (value: Cell): number => Number(value) || 0;
const asList = (value: Cell): readonly string[] => (isList(value) ? value : value ? [String(value)] : NONE);

/** Reads each field when it is first asked for, and keeps the sure proposals on top of it. */
export class TrackColumns implements Tracks {
  readonly count: number;
  readonly paths: readonly string[];
  private readonly storedValues = new Map<string, Cell[]>();
  private readonly values = new Map<string, Cell[]>();
  private readonly texts = new Map<string, string[]>();
  private readonly numbers = new Map<string, number[]>();
  private readonly lists = new Map<string, (readonly string[])[]>();
  private readonly doubts = new Map<string, Set<number>>();
  private readonly asked: Uint8Array | undefined;
  private rows: Map<number, number> | undefined;
  private byFolder: Map<string, number[]> | undefined;
  private byAlbum: Map<number, number[]> | undefined;

  /** Without `among`, every track is asked about. */
  constructor(
    private readonly library: LibraryCore,
    readonly ids: ArrayLike<number>,
    among?: ArrayLike<number>,
  ) {
    this.count = ids.length;
    this.paths = this.stored('path').map(asText);
    if (!among) return;
    const wanted = new Set(Array.from(among));
    this.asked = Uint8Array.from(ids, (id) => Number(wanted.has(id)));
  }

  // Kinds may take these out of the object.
  text = (field: string): readonly string[] => this.view(this.texts, field, asText);
  number = (field: string): readonly number[] => this.view(this.numbers, field, asNumber);
  list = (field: string): readonly (readonly string[])[] => this.view(this.lists, field, asList);
  isInDoubt = (row: number, field: string): boolean => this.doubts.get(field)?.has(row) ?? false;
  isAsked = (row: number): boolean => !this.asked || this.asked[row] === 1;

  stored = (field: string): readonly Cell[] =>
    this.storedValues.get(field) ??
    remembered(this.storedValues, field, () => this.library.column('item', field, this.ids, { stored: true }));

  folders = (): ReadonlyMap<string, readonly number[]> =>
    (this.byFolder ??= groupBy(this.paths.keys(), (row) => dirname(this.paths[row]!)));

  albums = (): ReadonlyMap<number, readonly number[]> => {
    if (this.byAlbum) return this.byAlbum;
    const albums = this.stored('album_id');
    this.byAlbum = groupBy(albums.keys(), (row) => asNumber(albums[row]));
    this.byAlbum.delete(0);
    return this.byAlbum;
  };

  rowOf(id: number): number | undefined {
    if (!this.rows) {
      this.rows = new Map();
      for (let row = 0; row < this.count; row++) this.rows.set(this.ids[row]!, row);
    }
    return this.rows.get(id);
  }

  known(field: string): Cell[] {
    const found = this.values.get(field);
    if (found) return found;
    return remembered(this.values, field, () => {
      const marks = this.stored(GUESSED);
      const verdicts = new Map<Cell, { value: Cell; guessed: boolean }>();
      return this.stored(field).map((value, row) => {
        const mark = marks[row];
        if (!mark || !value || !String(mark).includes(`"${field}"`)) return value;
        let verdict = verdicts.get(mark);
        if (verdict?.value !== value) {
          verdicts.set(mark, (verdict = { value, guessed: isGuessed({ [GUESSED]: mark, [field]: value }, field) }));
        }
        return verdict.guessed ? null : value;
      });
    });
  }

  doubt(row: number, field: string): void {
    remembered(this.doubts, field, () => new Set()).add(row);
  }

  set(row: number, field: string, value: FieldValue): void {
    this.known(field)[row] = value;
    this.doubts.get(field)?.delete(row);
    const [texts, numbers, lists] = [this.texts.get(field), this.numbers.get(field), this.lists.get(field)];
    if (texts) texts[row] = asText(value);
    if (numbers) numbers[row] = asNumber(value);
    if (lists) lists[row] = asList(value);
  }

  private view<Value>(views: Map<string, Value[]>, field: string, convert: (value: Cell) => Value): Value[] {
    return views.get(field) ?? remembered(views, field, () => this.known(field).map(convert));
  }
}

function remembered<Value>(memory: Map<string, Value>, key: string, make: () => Value): Value {
  let value = memory.get(key);
  if (value === undefined) memory.set(key, (value = make()));
  return value;
}
