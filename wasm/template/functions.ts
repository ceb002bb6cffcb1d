import { Vector } from '../text/vector';
import { Binding } from './compiler';
import { capitalize, capitalizeWords, lowerCase, sliceBound, sliceOffset, wholeNumber } from './strings';
import { ABSENT, EMPTY, MAX_TEXT, Pool } from './pool';

/** Runs one of the engine's own functions. The host has checked the number of arguments. */
export function callFunction(binding: Binding, args: Vector<i32>, pool: Pool): i32 {
  if (binding == Binding.If) return choose(args, pool);
  if (binding == Binding.IfDefined) return chooseDefined(args, pool);
  const failed = firstFailure(args, pool);
  if (failed != EMPTY) return failed;
  const text = pool.read(args.get(0));
  switch (binding) {
    case Binding.Lower:
      return pool.add(lowerCase(text));
    case Binding.Upper:
      return pool.add(text.toUpperCase());
    case Binding.Capitalize:
      return pool.add(capitalize(text));
    case Binding.Title:
      return pool.add(capitalizeWords(text));
    case Binding.First:
      return first(text, args, pool);
    default:
      return cut(text, binding == Binding.Left, args, pool);
  }
}

export function firstFailure(args: Vector<i32>, pool: Pool): i32 {
  for (let n = 0; n < args.length; n++) if (pool.reason(args.get(n))) return args.get(n);
  return EMPTY;
}

function optional(args: Vector<i32>, index: i32): i32 {
  return index < args.length ? args.get(index) : EMPTY;
}

function notANumber(name: string, text: i32, pool: Pool): i32 {
  return pool.fail(name + ' needs a whole number, not "' + pool.read(text).substring(0, 40) + '"');
}

/** A failure in the branch that is not taken does no harm. */
function choose(args: Vector<i32>, pool: Pool): i32 {
  if (pool.reason(args.get(0))) return args.get(0);
  const condition = pool.read(args.get(0));
  const isFalse =
    !condition.length || wholeNumber(condition) == 0 || (condition.length == 5 && condition.toLowerCase() == 'false');
  return optional(args, isFalse ? 2 : 1);
}

function chooseDefined(args: Vector<i32>, pool: Pool): i32 {
  if (args.get(0) == ABSENT) return optional(args, 2);
  return pool.length(optional(args, 1)) ? args.get(1) : args.get(0);
}

function cut(text: string, left: bool, args: Vector<i32>, pool: Pool): i32 {
  const count = wholeNumber(pool.read(args.get(1)));
  if (isNaN(count)) return notANumber(left ? '%left' : '%right', args.get(1), pool);
  const start = pool.start(args.get(0));
  if (left) return pool.span(start, start + sliceOffset(text, <i32>count), 0);
  return pool.span(start + sliceOffset(text, -(<i32>count)), start + text.length, 0);
}

function first(text: string, args: Vector<i32>, pool: Pool): i32 {
  const count = args.length > 1 ? wholeNumber(pool.read(args.get(1))) : 1;
  const skip = args.length > 2 ? wholeNumber(pool.read(args.get(2))) : 0;
  if (isNaN(count) || isNaN(skip)) return notANumber('%first', args.get(isNaN(count) ? 1 : 2), pool);
  const separator = args.length > 3 ? pool.read(args.get(3)) : '; ';
  const joiner = args.length > 4 ? pool.read(args.get(4)) : '; ';
  if (!separator.length) return pool.fail('%first needs a separator that is not empty');
  const entries = text.split(separator);
  const kept = entries.slice(sliceBound(<i32>skip, entries.length), sliceBound(<i32>(skip + count), entries.length));
  if (<i64>kept.length * joiner.length + text.length > MAX_TEXT) return pool.fail('the text grows too long');
  return pool.add(kept.join(joiner));
}
