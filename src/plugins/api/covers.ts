export type CoversMembers = object;
