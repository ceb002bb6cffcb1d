export type FindingsMembers = object;
