import type { RecordChange } from './change-log.js';
import type { Sql } from './sqlite.js';

/**
 * The table `chard_records`. Changes wait in memory until the file is exported: the journal rewrites each of its large
 * records several times, and copying them all into SQLite cost an import a tenth of its time.
 */
export class RecordTable {
  /** By name, then key. `null` is a deletion. */
  private readonly waiting = new Map<string, Map<string, string | null>>();

  constructor(private readonly sql: Sql) {}

  get(name: string, key: string): string | undefined {
    const json = this.waiting.get(name)?.get(key);
    if (json !== undefined) return json ?? undefined;
    return this.sql.list('SELECT value FROM chard_records WHERE name = ? AND key = ?', [name, key]).map(String)[0];
  }

  /** In ascending order. */
  keys(name: string, prefix: string): string[] {
    const stored = 'SELECT key FROM chard_records WHERE name = ? AND key >= ? AND key < ?';
    const keys = new Set(this.sql.list(stored, [name, prefix, `${prefix}\u{10ffff}`]).map(String));
    for (const [key, json] of this.waiting.get(name) ?? []) {
      if (json === null) keys.delete(key);
      else if (key.startsWith(prefix)) keys.add(key);
    }
    return [...keys].sort();
  }

  names(): string[] {
    const stored = this.sql.list('SELECT DISTINCT name FROM chard_records').map(String);
    return [...new Set([...stored, ...this.waiting.keys()])];
  }

  /** Returns the way to take it back, which holds until `flush`. */
  write({ name, key, json }: RecordChange): () => void {
    const records = this.waiting.get(name) ?? new Map<string, string | null>();
    const before = records.get(key);
    this.waiting.set(name, records.set(key, json));
    return () => void (before === undefined ? records.delete(key) : records.set(key, before));
  }

  /** Outside any transaction. */
  flush(): void {
    this.sql.run('SAVEPOINT records');
    try {
      for (const [name, records] of this.waiting) {
        for (const [key, json] of records) {
          if (json === null) this.sql.run('DELETE FROM chard_records WHERE name = ? AND key = ?', [name, key]);
          else this.sql.run('INSERT OR REPLACE INTO chard_records VALUES (?, ?, ?)', [name, key, json]);
        }
      }
      this.waiting.clear();
    } finally {
      this.sql.run('RELEASE records');
    }
  }
}
