export type JobsMembers = object;
