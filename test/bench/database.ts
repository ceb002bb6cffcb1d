import type { Statement } from 'sql.js';
import { FIXED_FIELDS, type ModelKind } from '../../src/library/fields.js';
import { openDatabase } from '../../src/library/schema.js';
import { loadSqlite } from '../../src/library/sqlite.js';
import { emptyValue, toSql } from '../../src/library/values.js';
import { releases, type Entry } from './catalog.js';

/** The catalog as the library.db that Chard would have saved. */
export async function libraryFile(trackCount: number, catalog = releases): Promise<Uint8Array> {
  const sql = openDatabase(await loadSqlite(), undefined, '/music');
  const inserts: Partial<Record<ModelKind, Statement>> = {};
  const prepare = (kind: ModelKind, names: string[]) => {
    const cells = [...FIXED_FIELDS[kind]].map(([name, type]) => {
      const empty = toSql(type, emptyValue(type));
      if (!names.includes(name)) return empty === '' ? "''" : String(empty);
      const parameter = `?${names.indexOf(name) + 1}`;
      return type.kind === 'path' ? `CAST(${parameter} AS BLOB)` : parameter;
    });
    const columns = [...FIXED_FIELDS[kind].keys()].map((name) => `"${name}"`);
    return sql.database.prepare(`INSERT INTO ${kind}s (${columns.join()}) VALUES (${cells.join()})`);
  };
  const add = (kind: ModelKind, { fixed, flexible }: Entry) => {
    (inserts[kind] ??= prepare(kind, Object.keys(fixed))).run(Object.values(fixed));
    for (const [key, value] of Object.entries(flexible)) {
      sql.run(`INSERT INTO ${kind}_attributes (entity_id, key, value) VALUES (?, ?, ?)`, [fixed.id!, key, `${value}`]);
    }
  };
  sql.run('BEGIN');
  for (const { album, tracks } of catalog(trackCount)) {
    if (album) add('album', album);
    for (const track of tracks) add('item', track);
  }
  sql.run('COMMIT');
  const bytes = sql.export();
  sql.close();
  return bytes;
}
