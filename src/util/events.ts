/** Events by name, each as the signature of its listener. */
export type EventMap<Events> = { [Name in keyof Events]: (event: never) => unknown };

/** How a layer tells plugins what it does, without knowing of them. A listener that throws is reported, not passed on. */
export interface Emitter<Events extends EventMap<Events>> {
  /** Calls the listeners in order and gives the answers of those that returned one. */
  emit<Name extends keyof Events>(
    name: Name,
    event: Parameters<Events[Name]>[0],
  ): Promise<NonNullable<Exclude<Awaited<ReturnType<Events[Name]>>, void>>[]>;
  /** Lets a hot loop skip building an event that nobody hears. */
  listens(name: keyof Events): boolean;
}
