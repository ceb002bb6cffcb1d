/** Node collects a timeout's signal that only `AbortSignal.any` refers to, and it then never fires. */
const sources = new WeakMap<AbortSignal, AbortSignal[]>();

/** A new signal that aborts when either does. `given` is a caller's, who may keep no hold of it. */
export function eitherSignal(own: AbortSignal, given: AbortSignal | undefined): AbortSignal {
  const signals = given ? [given, own] : [own];
  const signal = AbortSignal.any(signals);
  sources.set(signal, signals);
  return signal;
}
