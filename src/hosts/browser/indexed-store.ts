import { clear, createStore, get, promisifyRequest, set, type UseStore } from 'idb-keyval';
import { msg, sentences } from '../../i18n/message.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import type { Store } from '../../platform/store.js';

/** A number, so that it lies outside every range of the store's own keys. */
const OWNER_KEY = 0;

const valuesOf = (folderId: string): UseStore => createStore(`chard-library-${folderId}`, 'values');

export const eraseStore = (folderId: string): Promise<void> => clear(valuesOf(folderId));

/**
 * One folder's Store. A whole commit is one transaction, flushed to disk. Opening claims the store, and a commit checks
 * the claim, so a frozen tab that wakes after its lock was taken can write nothing.
 */
export async function openIndexedStore(folderId: string): Promise<Store> {
  const use = valuesOf(folderId);
  const claim: string = crypto.randomUUID();
  const former = await get<string>(OWNER_KEY, use);
  // On a full disk the library must still open, to be read and backed up. Its first commit then makes the claim.
  const expected: (string | undefined)[] = await set(OWNER_KEY, claim, use).then(
    () => [claim],
    () => [claim, former],
  );

  const commit: Store['commit'] = (entries) =>
    use('readonly', async ({ name, transaction: { db } }) => {
      const transaction = db.transaction(name, 'readwrite', { durability: 'strict' });
      const values = transaction.objectStore(name);
      const owner = await promisifyRequest(values.get(OWNER_KEY) as IDBRequest<string | undefined>);
      if (!expected.includes(owner))
        throw new ChardError(msg('taken-over', 'Another tab has taken this library over.'));
      try {
        if (owner !== claim) values.put(claim, OWNER_KEY);
        for (const [key, value] of entries) {
          if (value) values.put(value, key);
          else values.delete(key);
        }
      } catch (cause) {
        transaction.abort();
        throw cause;
      }
      await new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () =>
          reject(transaction.error ?? new ChardError(msg('write-aborted', 'The browser gave up the write.')));
      });
    });

  return {
    get: (key) => get<Uint8Array>(key, use),
    keys: (prefix) =>
      use('readonly', (values) =>
        promisifyRequest(values.getAllKeys(IDBKeyRange.bound(prefix, `${prefix}\uffff`)) as IDBRequest<string[]>),
      ),
    commit: (entries) => commit(entries).catch(explain),
  };
}

function explain(cause: unknown): never {
  const isFull = cause instanceof Error && cause.name === 'QuotaExceededError';
  const reason = isFull
    ? msg('full', 'The browser has no room left for Chard. Free some disk space.')
    : reasonOf(cause);
  throw new ChardError(sentences(msg('not-saved', 'The library could not be saved.'), reason), { cause });
}
