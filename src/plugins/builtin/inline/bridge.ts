import { reasonOf } from '../../api/index.js';
import type { ModelKind, PluginLibrary } from '../../api/index.js';

/** Up to this many albums, asking each for its tracks is quicker than sorting the whole library. */
const FEW_ALBUMS = 20;

interface Request {
  kind: ModelKind;
  ids: number[];
  name: string;
  stored: boolean;
  template: string;
}

/** What fields.py asks of the library, in JSON both ways. A crossing costs more than a row, so each is a whole column. */
export function libraryFunctions(library: PluginLibrary): Record<string, (request: string) => string> {
  function trackIds(albums: readonly number[]): number[][] {
    if (albums.length <= FEW_ALBUMS)
      return albums.map(
        (id) =>
          library
            .album(id)
            ?.items()
            .map((item) => item.id) ?? [],
      );
    const members = new Map<unknown, number[]>(albums.map((id) => [id, []]));
    const tracks = library.ids('item');
    library.column('item', 'album_id', tracks, { stored: true }).forEach((album, row) => {
      members.get(album)?.push(tracks[row] ?? 0);
    });
    return albums.map((id) => members.get(id) ?? []);
  }

  function column({ kind, name, ids, stored }: Request): object {
    const values = library.column(kind, name, ids, { stored });
    const absent: number[] = [];
    for (let row = 0; row < values.length; row++) if (values[row] === undefined) absent.push(row);
    // A field that failed reads as absent too. A template tells the two apart.
    const lacking = stored ? [] : absent.map((row) => ids[row] ?? 0);
    const texts = lacking.length > 0 ? library.templates.tryFormatMany(kind, lacking, `\${${name}}`) : [];
    const failed = texts.flatMap((text, n) => (text instanceof Error ? [[absent[n], text.message]] : []));
    return { values, absent, failed, type: library.typeOf(kind, name)?.kind ?? null };
  }

  return {
    host_column: inJson(column),
    host_tracks: inJson(({ ids }) => trackIds(ids)),
    host_names: inJson(({ kind }) => library.fieldNames(kind)),
    host_format: inJson(({ kind, ids, template }) => library.templates.formatMany(kind, ids, template)),
  };
}

function inJson(answer: (request: Request) => unknown): (request: string) => string {
  return (request) => {
    try {
      return JSON.stringify({ answer: answer(JSON.parse(request) as Request) });
    } catch (cause) {
      return JSON.stringify({ failure: reasonOf(cause).message });
    }
  };
}
