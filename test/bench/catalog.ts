// A made-up collection, the same on every run.

const WORDS =
  `after amber autumn black blue broken burning candle circle city cold crystal dance dark dawn desert distant
  dream drift dust early echo ember empty engine evening fable falling field fire forest garden ghost glass golden
  green harbour heart heavy hidden hollow home horizon iron island journey lantern last letter light little lonely
  long lost love machine meadow midnight mirror moon morning motor mountain never night north ocean open orchard paper
  quiet radio rain rebel red river road salt secret shadow signal silent silver sky sleep slow smoke snow song south
  star static stone storm strange summer sun sweet thunder tide time tomorrow valley velvet violet water white wild
  wind window winter wire wolf yellow young`.split(/\s+/);
const OTHER_SCRIPTS = [
  'café été träume straße señor coração sølv élan noël über',
  'ночь город ветер звезда река север песня зима дорога свет',
  'φως νύχτα θάλασσα όνειρο δρόμος άνεμος ουρανός τραγούδι φωτιά βροχή',
  '東京 夜行 しずかな ツバメ 雨 星空 さくら 未来 海辺 うた',
  '새벽 바다 노래 겨울 하늘 바람 별빛 여름 기억 도시',
].map((words) => words.split(' '));
const COMMON_ALBUMS = ['Greatest Hits', 'Live', 'Untitled', 'II', 'Demos', 'Home'];
const ENDINGS = [' (Live)', ' (Remix)', '?', ': Part 2', ' / Reprise', '...'];
const GENRES = ['Rock', 'Pop', 'Jazz', 'Folk', 'Classical', 'Hip-Hop', 'Électronique', 'R&B/Soul', 'Metal', 'Ambient'];
const MOODS = ['calm', 'dark', 'bright', 'driving', 'tender'];
const FORMATS = ['MP3', 'FLAC', 'AAC', 'Opus'] as const;
const EXTENSIONS = { MP3: 'mp3', FLAC: 'flac', AAC: 'm4a', Opus: 'opus' };

export type Fields = Record<string, string | number | null>;

export interface Entry {
  fixed: Fields;
  flexible: Fields;
}

/** A singleton is a release with no `album`. */
export interface Release {
  album?: Entry;
  tracks: Entry[];
}

/** Mulberry32. */
function seeded(state: number): () => number {
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function* releases(trackCount: number): Generator<Release> {
  const random = seeded(9);
  const below = (limit: number) => Math.floor(random() * limit);
  const pick = <Choice>(choices: readonly Choice[]) => choices[below(choices.length)]!;
  const vocabulary = () => (random() < 0.12 ? pick(OTHER_SCRIPTS) : WORDS);
  const phrase = (words: string[], length: number) =>
    Array.from({ length }, () => pick(words).replace(/^./, (first) => first.toUpperCase())).join(' ');
  const uuid = () =>
    [8, 4, 4, 4, 12]
      .map((digits) =>
        below(16 ** digits)
          .toString(16)
          .padStart(digits, '0'),
      )
      .join('-');
  const artists = Array.from({ length: Math.ceil(trackCount / 36) }, () => {
    const words = vocabulary();
    const name = phrase(words, 2 + below(2));
    const hasArticle = words === WORDS && random() < 0.15;
    return { words, name: hasArticle ? `The ${name}` : name, sortName: hasArticle ? `${name}, The` : name };
  });

  for (let [made, albumId] = [0, 0]; made < trackCount;) {
    const owner = pick(artists);
    const isSingleton = random() < 0.1;
    const comp = Number(!isSingleton && random() < 0.05);
    const tracktotal = Math.min(trackCount - made, isSingleton ? 1 : 5 + below(9));
    const format = pick(FORMATS);
    const shared = {
      album: isSingleton ? '' : random() < 0.15 ? pick(COMMON_ALBUMS) : phrase(owner.words, 1 + below(3)),
      albumartist: comp ? 'Various Artists' : owner.name,
      genres: pick(GENRES),
      year: 1960 + below(66),
      label: `${phrase(WORDS, 1)} Records`,
      albumtype: tracktotal < 7 ? 'ep' : 'album',
      disctotal: 1,
      comp,
      added: 1.3e9 + random() * 4e8,
    };
    const album = isSingleton ? undefined : { fixed: { id: ++albumId, ...shared }, flexible: {} as Fields };
    if (album && random() < 0.3) album.flexible.shelf = pick(['hall', 'study', 'attic']);
    const folder = `incoming/${String(made).padStart(7, '0')}`;
    const tracks = Array.from({ length: tracktotal }, (_, n): Entry => {
      const artist = comp ? pick(artists) : owner;
      const title = phrase(artist.words, 1 + below(4)) + (random() < 0.08 ? pick(ENDINGS) : '');
      const fixed = {
        ...shared,
        id: ++made,
        album_id: album ? albumId : null,
        path: `${folder}/${n + 1} ${title.replace(/[/:?]/g, '_')}.${EXTENSIONS[format]}`,
        title,
        artist: artist.name,
        artist_sort: artist.sortName,
        comments: random() < 0.1 ? phrase(WORDS, 5) : '',
        track: n + 1,
        tracktotal,
        disc: 1,
        format,
        length: 90 + random() * 400,
        bitrate: 128_000 + below(800_000),
        samplerate: 44_100,
        mb_trackid: random() < 0.6 ? uuid() : '',
        mtime: Math.floor(shared.added),
      };
      const flexible = { ...(random() < 0.3 && { mood: pick(MOODS) }), ...(random() < 0.3 && { rating: below(11) }) };
      return { fixed, flexible };
    });
    yield { album, tracks };
  }
}
