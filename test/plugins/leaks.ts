import type { Session } from '../../src/session/types.js';

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Values of these hold nothing of Chard's. */
const OPAQUE = [Blob, AbortSignal, Error, Uint8Array, Uint32Array, Promise, Response];
const DATA = new Set<unknown>([null, ...[Object, Array, Map, Set].map(({ prototype }) => prototype)]);

/** The facades that are made anew for one plugin, and so are left open. */
const OWN =
  /^(context(\.(settings|log|format|add|changes|albums|covers))?|call(\.(console|options))?|watch|regex|job\.0|action\.1|find\.0|fix\.1|act\.2)$/;

const entriesOf = (value: object): unknown[] => (value instanceof Map || value instanceof Set ? [...value].flat() : []);

/** Every object that the session holds. A status holds the plugin's own defaults. */
function internalsOf(session: Session): Set<object> {
  const found = new Set<object>([session]);
  for (const value of found) {
    if (ArrayBuffer.isView(value) || value === session.plugins.statuses) continue;
    const members = Object.values(Object.getOwnPropertyDescriptors(value)).map((descriptor) => descriptor.value);
    for (const member of [...members, ...entriesOf(value)]) if (isObject(member)) found.add(member);
  }
  return found;
}

/** With those of its classes, hidden ones too. Getters are read; one that refuses has nothing behind it. */
function membersOf(value: object): [string, unknown][] {
  const members: [string, unknown][] = entriesOf(value).map((entry) => ['entry', entry]);
  for (let level = value; !DATA.has(level); level = Object.getPrototypeOf(level)) {
    for (const key of Reflect.ownKeys(level)) {
      try {
        members.push([String(key), Reflect.get(value, key)]);
      } catch (error) {
        if ((error as { code?: string }).code !== 'not-in-api' && !/no longer in/.test(String(error))) throw error;
      }
    }
  }
  return members;
}

/** Walks all that can be reached from what a plugin was handed, and says where it comes upon what it should not have. */
export function findLeaks(session: Session, handed: Iterable<readonly [string, unknown]>): string[] {
  const internals = internalsOf(session);
  const seen = new Set<object>();
  const leaks: string[] = [];
  function walk(path: string, value: unknown): void {
    if (!isObject(value) || seen.has(value)) return;
    seen.add(value);
    const prototype: unknown = Object.getPrototypeOf(value);
    const isFrozen = Object.isFrozen(value);
    if (internals.has(value) && !isFrozen && !(value instanceof AbortSignal))
      return void leaks.push(`${path} is internal`);
    if (OPAQUE.some((kind) => value instanceof kind)) return;
    if (!DATA.has(prototype) && !Object.isFrozen(prototype)) {
      return void leaks.push(`${path} is a ${value.constructor.name}`);
    }
    const members = membersOf(value);
    const hasMethods = !Array.isArray(value) && members.some(([, member]) => typeof member === 'function');
    if (hasMethods && !isFrozen && DATA.has(prototype) && !OWN.test(path))
      leaks.push(`${path} has methods, and is not frozen`);
    for (const [key, member] of members) walk(`${path}.${key}`, member);
  }
  for (const [path, value] of handed) walk(path, value);
  return leaks;
}
