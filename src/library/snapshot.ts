import type { SqlJsStatic } from 'sql.js';
import { hasOlderLayout, writeOlderLayout, writePortableLayout } from './beets-layout.js';
import { writeMeta } from './schema.js';
import { Sql } from './sqlite.js';

/** Names the last entry of the change log that a stored file already holds. */
export const SEQUENCE_KEY = 'sequence';

function editedCopy(sqlite: SqlJsStatic, sql: Sql, edit: (copy: Sql) => void): Uint8Array {
  const copy = new Sql(new sqlite.Database(sql.export()));
  try {
    edit(copy);
    return copy.export();
  } finally {
    copy.close();
  }
}

/** The file that the store keeps, in the layout that it was found in. */
export function storedFile(sqlite: SqlJsStatic, sql: Sql, directory: string, sequence: number): Uint8Array {
  writeMeta(sql, SEQUENCE_KEY, sequence);
  return hasOlderLayout(sql) ? editedCopy(sqlite, sql, (copy) => writeOlderLayout(copy, directory)) : sql.export();
}

/** A file to hand on. History stays behind: its undo bytes are in the store, and would be missed. */
export function portableFile(sqlite: SqlJsStatic, sql: Sql, directory: string): Uint8Array {
  return editedCopy(sqlite, sql, (copy) => {
    writePortableLayout(copy, directory);
    writeMeta(copy, SEQUENCE_KEY, 0);
    copy.run('PRAGMA secure_delete = ON');
    copy.run('DELETE FROM chard_records');
  });
}
