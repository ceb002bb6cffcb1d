import type { Store } from '../platform/store.js';

export function createMemoryStore(): Store {
  const values = new Map<string, Uint8Array>();
  return {
    get: async (key) => values.get(key)?.slice(),
    keys: async (prefix) => [...values.keys()].filter((key) => key.startsWith(prefix)).sort(),
    async commit(entries) {
      for (const [key, value] of entries) {
        if (value) values.set(key, new Uint8Array(value));
        else values.delete(key);
      }
    },
  };
}
