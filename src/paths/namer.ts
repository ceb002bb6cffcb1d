import type { Config } from '../config/types.js';
import { TRASH_FOLDER, foldPath } from '../platform/path.js';
import { asciifyPath } from '../templates/asciify.js';
import { BASIC_REPLACEMENTS, createReplacer, type Replacer } from './replacements.js';

const DEFAULT_MAX_BYTES = 200;

export interface Named {
  path: string;
  notes?: readonly string[];
}

/** A file's name, or all of its folders, after the replacements and cuts. */
interface Settled extends Named {
  /** The replacements made it too long again after a cut. */
  overgrown?: boolean;
}

const encoder = new TextEncoder();

/** Whole characters only. */
function cutToBytes(text: string, bytes: number): string {
  return text.length * 3 <= bytes ? text : text.slice(0, encoder.encodeInto(text, new Uint8Array(bytes)).read);
}

/** As in beets, slashes at the start count as a name, which `replace` makes `_`: so an empty artist keeps its folder. */
const namesOf = (path: string): string[] => path.match(/^\/+|[^/]+/g) ?? [];

/** Names that would lead out of the music folder, into its trash, or nowhere. */
const CLIMBS = /(?<=^|\\)\.\.(?=[ .]*(\\|$))|^\\|\0/g;
const DRIVE = /^([A-Za-z]):(?=\\|$)/;

/** Turns what a path format gave into a path that a file can have. One serves one plan, and remembers its folders. */
export class Namer {
  private readonly maxBytes: number;
  private readonly replace: Replacer;
  private readonly folders = new Map<string, Settled>();
  private readonly folderNames = new Map<string, string>();
  private lastFolders: [text: string, settled: Settled] | undefined;

  constructor(
    private readonly config: Config,
    replace: Replacer,
    private readonly legalName?: (name: string) => string,
  ) {
    this.maxBytes = config.max_filename_length || DEFAULT_MAX_BYTES;
    this.replace = replace;
  }

  name(rendered: string, extension: string): Named {
    let end = rendered.length;
    while (rendered[end - 1] === '/') end--;
    const start = end ? rendered.lastIndexOf('/', end - 1) + 1 : 0;
    const [folderText, nameText] = [rendered.slice(0, start), rendered.slice(start, end || undefined)];
    let folders = this.settleFolders(folderText);
    let name = this.settle(nameText, extension, this.replace);
    if (folders.overgrown || name.overgrown) {
      const basic = createReplacer(BASIC_REPLACEMENTS);
      folders = this.settle(folderText, undefined, basic);
      name = this.settle(nameText, extension, basic);
    }
    const path = folders.path ? `${folders.path}/${name.path}` : name.path;
    if (!folders.notes && !name.notes) return { path };
    return { path, notes: [...new Set([...(folders.notes ?? []), ...(name.notes ?? [])])] };
  }

  /** `Title.mp3` as `Title.1.mp3`, within the length that is allowed. */
  numbered(path: string, extension: string, number: number): string {
    const start = path.lastIndexOf('/') + 1;
    const ending = `.${number}${extension}`;
    const stem = path.slice(start, path.length - extension.length);
    const name = cutToBytes(stem, Math.max(4, this.maxBytes - encoder.encode(ending).length)) + ending;
    return path.slice(0, start) + (this.legalName?.(name) ?? name);
  }

  private settleFolders(text: string): Settled {
    if (this.lastFolders?.[0] === text) return this.lastFolders[1];
    const settled = this.folders.get(text) ?? this.settle(text, undefined, (name) => this.replaceInFolder(name));
    this.folders.set(text, settled);
    this.lastFolders = [text, settled];
    return settled;
  }

  private replaceInFolder(name: string): string {
    const replaced = this.folderNames.get(name) ?? this.replace(name);
    this.folderNames.set(name, replaced);
    return replaced;
  }

  /**
   * Replaces and cuts twice, as beets does, since a cut can leave an end that a rule forbids. `extension` is that of
   * the file whose name this is, and none for folders.
   */
  private settle(text: string, extension: string | undefined, replace: Replacer): Settled {
    const composed = text.normalize('NFC');
    const plain = this.config.asciify_paths ? asciifyPath(composed, this.config.path_sep_replace) : composed;
    const given = extension === undefined ? namesOf(plain) : [plain];
    const first = this.pass(given, extension, replace);
    const last = first.names.length - 1;
    // Python takes `.mp3` for a name with no extension, so the second pass sees all of it.
    if (extension && /^\.*$/.test(first.names[last]!)) first.names[last] += extension;
    const isUnchanged = first.names.length === given.length && first.names.every((name, n) => name === given[n]);
    const second = isUnchanged ? first : this.pass(first.names, extension, replace);
    const notes = first.cut || second.cut ? [`Shortened to ${this.maxBytes} bytes.`] : [];
    const names = second.names.map((name, n) => {
      const ending = n === second.names.length - 1 ? (extension ?? '') : '';
      return this.confine((first.cut || second.cut ? name.trimEnd() : name) + ending, notes);
    });
    return { path: names.join('/'), notes: notes.length ? notes : undefined, overgrown: second.cut };
  }

  private pass(given: readonly string[], extension: string | undefined, replace: Replacer): Pass {
    const names: string[] = [];
    for (const name of given) {
      const replaced = replace(name);
      if (replaced.includes('/')) names.push(...replaced.split('/'));
      else names.push(replaced);
    }
    const pass: Pass = { names: [], cut: false };
    names.forEach((name, n) => {
      const isFile = extension !== undefined && n === names.length - 1;
      if (!isFile && (name === '' || name === '.')) return;
      const kept = cutToBytes(name, isFile ? this.bytesBefore(extension) : this.maxBytes);
      pass.cut ||= kept.length < name.length;
      pass.names.push(kept);
    });
    return pass;
  }

  private bytesBefore(extension: string): number {
    const bytes = /^\p{ASCII}*$/u.test(extension) ? extension.length : encoder.encode(extension).length;
    return Math.max(1, this.maxBytes - bytes);
  }

  /** The last word, whatever `replace` says. */
  private confine(name: string, notes: string[]): string {
    let safe = name;
    if (/^$|^\.|^.:|[\\\0]/.test(name)) {
      safe = name.replace(CLIMBS, '_').replace(DRIVE, '$1_').replace(/^\.?$/, '_');
      if (foldPath(safe) === TRASH_FOLDER) safe = `_${safe.slice(1)}`;
      if (safe !== name) notes.push(`"${name}" is no place in the music folder, so it became "${safe}".`);
    }
    const legal = this.legalName?.(safe) ?? safe;
    if (legal !== safe) notes.push(`"${safe}" is not allowed as a name here, so it became "${legal}".`);
    return legal;
  }
}

interface Pass {
  names: string[];
  cut: boolean;
}
