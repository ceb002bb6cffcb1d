export interface LibrarySummary {
  tracks: number;
  albums: number;
  /** The changes in its history. */
  batches: number;
  interrupted: boolean;
}
