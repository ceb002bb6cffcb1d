const LABELS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    title: 'Title',
    artist: 'Artist',
    album: 'Album',
    albumartist: 'Album artist',
    track: 'Track',
    tracktotal: 'Total tracks',
    disc: 'Disc',
    disctotal: 'Total discs',
    year: 'Year',
    genres: 'Genres',
    comp: 'Compilation',
    label: 'Label',
    comments: 'Comments',
    composers: 'Composers',
    lyrics: 'Lyrics',
    bpm: 'BPM',
  }),
);

/** The common fields have a plain name. The rest go by the one that queries and templates use. */
export const labelOf = (field: string): string => LABELS.get(field) ?? field;

export function commonFirst(fields: readonly string[]): string[] {
  return [
    ...[...LABELS.keys()].filter((field) => fields.includes(field)),
    ...fields.filter((field) => !LABELS.has(field)),
  ];
}
