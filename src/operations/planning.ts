import type { ChangesOptions } from '../changes/types.js';

/** What a planner looks at. It changes none of it. */
export type PlanningContext = Required<Pick<ChangesOptions, 'library' | 'files' | 'tagMappings'>>;
