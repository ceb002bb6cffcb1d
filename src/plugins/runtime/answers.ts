// What a plugin's fields and functions give may end up in a file name, so anything but a plain value is a failure.
import { msg, type Message } from '../../i18n/message.js';
import type { FieldValue, ModelKind } from '../../library/fields.js';
import type { ModelOf } from '../../library/types.js';
import { ChardError } from '../../util/errors.js';
import type { ComputedField, FieldRewrite } from '../api/index.js';
import { sealLibrary } from './facades/library.js';
import { copyData, copyIds } from './facades/seal.js';
import type { Guard } from './guard.js';

const asError = (cause: unknown): Error => (cause instanceof Error ? cause : new Error(String(cause)));

export function rowByRow<Kind extends ModelKind>(
  kind: Kind,
  valueOf: (model: ModelOf[Kind]) => FieldValue | undefined,
): ComputedField {
  return {
    compute: (ids, library) =>
      Array.from(ids, (id) => {
        try {
          return valueOf(library[kind](id) as ModelOf[Kind]) ?? null;
        } catch (cause) {
          return asError(cause);
        }
      }),
  };
}

export function guardField(name: string, field: ComputedField, guard: Guard): ComputedField {
  function checked(answer: unknown): FieldValue | Error {
    try {
      return answer instanceof Error ? guard.blame(answer) : fieldValue(name, answer);
    } catch (cause) {
      return guard.blame(cause);
    }
  }
  return {
    compute(ids, library) {
      try {
        return onePerRow(name, ids, field.compute(copyIds(ids), sealLibrary(library))).map(checked);
      } catch (cause) {
        return new Array<Error>(ids.length).fill(guard.blame(cause));
      }
    },
  };
}

export function guardRewrite(field: string, rewrite: FieldRewrite, guard: Guard): FieldRewrite {
  return guard.naming<Parameters<FieldRewrite>, FieldValue[]>((values, ids) =>
    onePerRow(field, ids, rewrite(copyData(values), copyIds(ids))).map((value) => fieldValue(field, value)),
  );
}

export function textOf(name: string, answer: unknown): string {
  if (['string', 'number', 'boolean'].includes(typeof (answer ?? ''))) return String(answer ?? '');
  throw new ChardError(msg('function-answer', '%{name} gave {answer}, not text', { name, answer: describe(answer) }));
}

function describe(value: unknown): Message | string {
  if (typeof value === 'number') return String(value);
  if (!(value instanceof Promise)) return msg('value-of-type', 'a value of type {type}', { type: typeof value });
  // Nobody will wait for it, and an unhandled rejection would end a Node process.
  value.catch(() => {});
  return msg('a-promise', 'a promise');
}

function onePerRow(field: string, ids: ArrayLike<number>, answers: unknown): unknown[] {
  if (Array.isArray(answers) && answers.length === ids.length) return Array.from<unknown>(answers);
  throw new ChardError(
    msg('field-answers', 'the field "{field}" must give a list with one value for each id', { field }),
  );
}

function fieldValue(field: string, value: unknown): FieldValue {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) return value.map(String);
  throw new ChardError(
    msg('field-answer', 'the field "{field}" gave {answer}, not text, a number, a boolean or a list', {
      field,
      answer: describe(value),
    }),
  );
}
