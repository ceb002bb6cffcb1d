import { isAddress } from '../text/addresses.js';
import { anyOf } from './name-key.js';

const TRACK = anyOf(`audio_track cd_track cd_audio_track track trk piste pista faixa traccia titel titre spur spår spor
  raita nummer ścieżka sciezka utwór stopa skladba zeneszám szám parça pistă дорожка трек доріжка запись κομμάτι
  トラック 曲目 音轨 音軌 轨道 트랙 רצועה مسار แทร็ก piste_audio pista_de_audio faixa_de_áudio traccia_audio audiospur`);

const UNKNOWN =
  anyOf(`unknown unbekannte?[rs]? inconnue? desconocid[oa] desconhecid[oa] sconosciut[oa] onbekende? okän[dt]
  ukjent ukendt tuntematon nieznan[ya] neznám[ýéá] ismeretlen bilinmeyen necunoscut неизвест(?:ен|но|ный|ная|ное)
  невідом(?:ий|о|а) άγνωστ(?:ος|ο) 未知的? 不明な? 알_수_없는 לא_ידוע غير_معروف`);
const NO = anyOf('no kein(?:er?)? sans sin sem senza geen без нет');

const UNTITLED = anyOf(
  'untitled no_title no_name unnamed unbenannt ohne_titel sans_titre sin_título sem_título senza_titolo без_названия 無題 无标题 제목_없음',
);

const NOUNS = {
  title: anyOf(`title ${TRACK} song título titulo titolo название композиция タイトル 标题 標題 歌曲 제목`),
  artist:
    anyOf(`artist artiste artista artiest interpret interprète intérprete künstler kunstner esittäjä wykonawca előadó
    sanatçı исполнитель виконавець καλλιτέχνης アーティスト 艺术家 藝術家 演出者 歌手 아티스트 음악가 אמן فنان`),
  album: anyOf(
    'album álbum albumi albüm disc disco title альбом диск άλμπουμ アルバム 专辑 專輯 唱片集 앨범 אלבום ألبوم',
  ),
};
export type TextField = keyof typeof NOUNS;

/** Windows Media Player adds the time of the rip. */
const STAMP = String.raw`(?:\s*\(?\d{1,4}[-./_ ][^()]*\)?|\s*\(?\d+\)?)?`;

function patternFor(field: TextField, more: string): RegExp {
  const noun = NOUNS[field];
  const unknown = `(?:${UNKNOWN}[ _-]?${noun}|${noun}[ _-]?${UNKNOWN})${STAMP}`;
  const inBrackets = String.raw`[<[(_]\s*(?:${UNKNOWN}|none|null|${noun}|(?:${NO}|${UNKNOWN}) ${noun})\s*[>\])_]`;
  return new RegExp(String.raw`^(?:${unknown}|${inBrackets}|${UNKNOWN}|n/a|null|undefined|\?{4,}|${more})$`, 'iu');
}

const COUNT = String.raw`[\s._#-]*(?:no\.?\s*)?\d{1,3}`;
const PATTERNS: Record<TextField, RegExp> = {
  title: patternFor(
    'title',
    String.raw`(?:\d{1,3}[\s._-]*)?(?:(?:${UNTITLED} )?${TRACK}|title|${UNTITLED})${COUNT}(?:\.\w{3,4})?|(?:audio ?)?track|title|${UNTITLED}|\d{1,3}\s*번?\s*(?:트랙|szám|zeneszám)|0\d`,
  ),
  artist: patternFor('artist', `(?:${NO}|new|neuer) ${NOUNS.artist}${STAMP}|artist`),
  album: patternFor(
    'album',
    `(?:${NO}|new|neuer) ${NOUNS.album}${STAMP}|album title|audio cd|untitled (?:album|cd)|title|${UNTITLED}`,
  ),
};

/** Whether this is what a ripper or a player writes when it knows no better: `Track 01`, `<unknown>`. */
export function isPlaceholder(field: TextField, text: string): boolean {
  if (!text || text.length > 70) return false;
  const last = text.charCodeAt(text.length - 1);
  // `Ann - Track 01`.
  const dash = field === 'title' && last >= 48 && last <= 57 ? text.lastIndexOf(' - ') : -1;
  if (dash > 0 && NUMBERED.test(text.slice(dash + 3))) return true;
  if (PATTERNS[field].test(text.trim())) return true;
  return text.includes('.') && isAddress(text);
}

const COULD_BE_MEANT = new RegExp(
  String.raw`^(?:${UNKNOWN}|null|undefined|${UNTITLED}(?: ?#?\d+)?|title|artist|track|0\d|\?+)$`,
  'iu',
);

/** Some songs are really called `Unknown` or `Untitled 3`. */
export const couldBeMeant = (placeholder: string): boolean => COULD_BE_MEANT.test(placeholder.trim());

const NUMBERED = new RegExp(String.raw`^${TRACK}[\s._#-]*(\d{1,3})$`, 'iu');

/** 7, for `Track 07`. */
export const numberInPlaceholder = (title: string): number => Number(NUMBERED.exec(title.trim())?.[1] ?? 0);

/** The words for a track, for patterns. */
export const TRACK_WORD = TRACK;
