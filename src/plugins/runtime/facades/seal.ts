import { msg } from '../../../i18n/message.js';
import { ChardError } from '../../../util/errors.js';
import type { Watch } from '../../../util/progress.js';

/** Members of the object behind a facade that plugins could once reach, each with the code to write in its place. */
export type Withheld = Readonly<Record<string, string>>;

/** Reading a withheld member throws, and says what to use. */
export function withhold<Members extends object>(name: string, members: Members, withheld: Withheld): Members {
  for (const [key, instead] of Object.entries(withheld)) {
    const refuse = (): never => {
      const member = `${name}.${key}`;
      throw new ChardError(
        msg('not-in-api', '{member} is not part of the plugin API. Use {instead}.', { member, instead }),
      );
    };
    Object.defineProperty(members, key, { get: refuse });
  }
  return members;
}

/**
 * For a facade that plugins share: it is frozen, with the plain objects in it. What one plugin alone is handed stays
 * open, since plugins note things on their context and their models, and wrap their methods.
 */
export const seal = <Members extends object>(name: string, members: Members, withheld: Withheld = {}): Members =>
  freeze(withhold(name, members, withheld));

/** Reads no getter. */
export function freeze<Value extends object>(value: Value): Value {
  for (const { value: member } of Object.values(Object.getOwnPropertyDescriptors(value)) as { value?: unknown }[]) {
    if ((Array.isArray(member) || isPlain(member)) && !Object.isFrozen(member)) freeze(member);
  }
  return Object.freeze(value);
}

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/**
 * A copy that the plugin may change, since the core's own may be cached or in the journal. Unlike with structuredClone,
 * bytes, errors and functions stay as they are.
 */
export function copyData<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyData) as Value;
  if (!isPlain(value)) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyData(copy[key]);
  return copy as Value;
}

export const copyIds = (ids: ArrayLike<number>): ArrayLike<number> =>
  ids instanceof Uint32Array ? ids.slice() : Array.from(ids);

export const sealWatch = ({ signal, onProgress, checkpoint }: Watch): Watch => ({ signal, onProgress, checkpoint });

/** Makes one facade for each object, so that a plugin can tell them by identity. */
export function oncePer<Inner extends object, Outer extends object>(
  make: (inner: Inner) => Outer,
): (inner: Inner) => Outer {
  const made = new WeakMap<Inner, Outer>();
  return (inner) => {
    let outer = made.get(inner);
    if (!outer) made.set(inner, (outer = make(inner)));
    return outer;
  };
}
