import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { msg, type Message } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { flushFolder, ignoring, replaceFile } from './durable.js';

/** The SQLite file at `library`, which beets may be using too. */
export class LibraryFile {
  private seen: string | undefined;
  private wasRead = false;
  /** The bytes of a beets library that Chard has never saved, until they are backed up. */
  private untouched: Buffer | undefined;

  constructor(
    readonly path: string,
    private readonly tell: (message: string) => void,
  ) {}

  /** SQLite keeps a journal beside a file that is half written, which only SQLite itself can complete. */
  busy(): Message | undefined {
    const journal = ['-journal', '-wal'].map((ending) => this.path + ending).find(holdsChanges);
    if (!journal) return undefined;
    return msg(
      'library-busy',
      'Another program is changing {path}, or was stopped while it did ({journal} exists). Let it finish, or run any beet command to mend the file.',
      { path: this.path, journal },
    );
  }

  read(): Uint8Array | undefined {
    // A later read, as for a backup, must not pass another program's change off as known.
    if (!this.wasRead) this.seen = this.version();
    this.wasRead = true;
    const bytes = ignoring(['ENOENT'], () => readFileSync(this.path));
    const isFromBeets = bytes?.toString('latin1', 0, 6) === 'SQLite' && !bytes.includes('CREATE TABLE chard_meta');
    this.untouched = isFromBeets ? Buffer.from(bytes) : undefined;
    return bytes;
  }

  /** Before anything is stored, so that no change is begun which could not be kept. */
  prepareToChange(): void {
    if (!existsSync(this.path)) return;
    accessSync(this.path, constants.W_OK);
    if (!this.untouched) return;
    for (let number = 1; this.untouched; number++) {
      const backup = `${this.path}.before-chard${number > 1 ? `-${number}` : ''}.bak`;
      if (!existsSync(backup)) {
        replaceFile(backup, `${backup}.tmp`, this.untouched, statSync(this.path).mode);
        this.tell(`The library was backed up to ${backup}.`);
      } else if (!readFileSync(backup).equals(this.untouched)) continue;
      this.untouched = undefined;
    }
  }

  write(bytes: Uint8Array): void {
    const mode = statSync(this.path, { throwIfNoEntry: false })?.mode;
    replaceFile(this.path, `${this.path}.chard-tmp`, bytes, mode, () => {
      if (this.version() === this.seen && !this.busy()) return;
      throw new ChardError(
        msg(
          'library-changed',
          "Another program changed {path} while chard ran. Chard's changes are kept beside it, and the next chard command joins the two.",
          { path: this.path },
        ),
      );
    });
    flushFolder(dirname(this.path));
    this.seen = this.version();
  }

  private version(): string | undefined {
    const stats = statSync(this.path, { throwIfNoEntry: false, bigint: true });
    return stats && [stats.ino, stats.size, stats.mtimeNs].join();
  }
}

function holdsChanges(journal: string): boolean {
  const size = statSync(journal, { throwIfNoEntry: false })?.size ?? 0;
  // A journal that SQLite keeps for next time starts with zeros.
  return size > 0 && (journal.endsWith('-wal') || (ignoring(['ENOENT'], () => readFileSync(journal))?.[0] ?? 0) !== 0);
}
