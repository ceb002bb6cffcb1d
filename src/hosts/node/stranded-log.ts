import { ChangeLog, LOG_PREFIX } from '../../library/change-log.js';
import { openDatabase, readMeta } from '../../library/schema.js';
import { SEQUENCE_KEY } from '../../library/snapshot.js';
import { loadSqlite } from '../../library/sqlite.js';
import { SNAPSHOT_KEY, type Store } from '../../platform/store.js';

/**
 * A run that was killed leaves its changes in the log, where beets cannot see them, so beets may give its next tracks
 * the ids that the log has used. Replaying would overwrite those. Such a log is set aside, and this says so.
 */
export async function setAsideClashingLog(store: Store, directory: string): Promise<boolean> {
  const keys = await store.keys(LOG_PREFIX);
  if (keys.length === 0 || !(await clashes(store, directory))) return false;
  const prefix = `set-aside/${Date.now()}/`;
  const copies = await Promise.all(keys.map(async (key) => [prefix + key, (await store.get(key)) ?? null] as const));
  // From the end, so that what a crash here leaves of the log still follows the file.
  await store.commit([...copies, ...keys.toReversed().map((key) => [key, null] as const)]);
  return true;
}

async function clashes(store: Store, directory: string): Promise<boolean> {
  const bytes = await store.get(SNAPSHOT_KEY);
  if (!bytes?.length) return false;
  const sql = openDatabase(await loadSqlite(), bytes, directory);
  const met = new Set<string>();
  let found = false;
  try {
    await new ChangeLog(store, readMeta(sql, SEQUENCE_KEY)).replay((changes) => {
      for (const change of changes) {
        if (!('kind' in change) || met.has(change.kind + change.id)) continue;
        met.add(change.kind + change.id);
        if (change.before || !change.after) continue;
        const [added] = sql.list(`SELECT added FROM ${change.kind}s WHERE id = ?`, [change.id]);
        found ||= added !== undefined && added !== change.after.added;
      }
    });
  } finally {
    sql.close();
  }
  return found;
}
