import { isFormat } from './clean.js';
import { anyOf } from './name-key.js';
import { isPlaceholder } from './placeholders.js';

/** Where music is kept. A name made only of these and of `FILLERS` says nothing of the music. */
const PLACES = `music musics musik musique musiques m[uú]sicas? musiche muziek muzyka muzika hudba zene müzik musiikki музыка
  музика музло μουσική 音楽 音乐 音樂 ミュージック 음악 מוזיקה موسيقى nhạc lagu เพลง songs tunes canciones chansons lieder песни
  歌曲 노래 audios? аудио mp3'?s? flacs? tracks треки media medien files dateien library bibliothek biblioteca
  bibliothèque collections? sammlung colecci[oó]n coleção коллекция downloads? downloaded dl téléchargements descargas
  scaricati загрузки скачанное pobrane 下载 下載 ダウンロード 다운로드 desktop schreibtisch bureau escritorio рабочий_стол 桌面
  documents dokumente documentos документы folder ordner dossier carpeta pasta cartella папка 新建文件夹 新增資料夾
  新しいフォルダー? 새_폴더 nieuwe_map ny_mapp itunes ipod iphone ipad android phone handy telegram tg whatsapp youtube yt
  spotify soundcloud bandcamp beatport deezer deemix qobuz amazon soulseek slsk slskd limewire kazaa emule napster torrents?
  dropbox onedrive nextcloud google_drive cloud_music netease vk backups? bak archives? архив rips? ripped cds imports?
  imported incoming inbox unsorted sorted untagged tagged misc miscellaneous stuff others? sonstiges diverses divers
  otros outros разное 其他 その他 기타 temp tmp test todo usb sd_card sdcard hdd nas storage contents? data shared public
  playlists? favou?rites избранное recordings podcasts audiobooks hörbücher аудиокниги ringtones videos? artists
  artistas interpreten исполнители genres? lossless lossy converted exports? output uploads? library
  无损 無損 收藏 车载 音源 가요 邦楽 洋楽`;
const FILLERS = `my our new old more all the of from to in by and for best good random various mixed assorted other local main
  full complete completed finished sort organi[sz]ed organizad[ao]s? copy apple google play windows player car dj untitled
  meine? eigene neuer? alte? ma mes nouveau nouvelle mi mis nuev[ao] minhas? nov[ao] mia nuova nowy moja моя мои новая
  новое старое 我的 マイ`;

const GENRES = `rock pop jazz blues metal punk folk country classical classic klassik classique cl[aá]sica electronica?
  electro dance techno house trance dnb drum_(?:&|and|n)_bass dubstep edm ambient hip_hop rap r_?[&n]_?b soul funk disco
  reggae ska latin salsa world indie alternative prog progressive grunge hardcore gospel christmas xmas oldies lo_fi
  chill(?:out)? lounge instrumental chanson schlager [jkc]_pop j_rock anime vocaloid games? vgm bollywood sertanejo mpb samba
  new_age new_wave trip_hop rock_(?:&|and|'?n'?)_roll foreign party workout kids рок поп попса рэп шансон джаз классика
  метал зарубежная русская (?:19|20)?\\d0'?s
  forr[oó] pagode ax[eé] bossa_nova reggaeton cumbia bachata tango flamenco fado arabesk türkü ghazals? bhajans? qawwali enka
  afrobeats? dancehall dub garage hardstyle synthwave shoegaze emo opera baroque swing bluegrass electrónica eletrônica`;
/** Music is shelved by its language too. */
const LANGUAGES = `english french german spanish italian portuguese greek turkish arabic persian hindi punjabi tamil telugu
  malayalam kannada bengali marathi urdu chinese japanese korean thai deutsch français español italiano polskie türkçe
  yabancı international internacional nacional 华语 華語 粤语 粵語 欧美 日语 韩语`;
/** Whose music it is, or whom it came from. */
const KIN = `dad daddy mum mom mummy mommy papa papá mama mamá maman mamma grandma grandpa oma opa wife husband brother sister
  family friends parents папа мама`;
const STYLES = 'hard heavy death black thrash power doom soft post deep psy psychedelic acid smooth russian русский';

/** How one artist's releases are sorted. The artist's own folder may be above. */
const SECTIONS = `albums alben álbum(?:e?s) альбомы singles синглы eps lps bootlegs demos remixes rarities live_albums
  studio_albums студийные_альбомы номерные_альбомы концертные_альбомы official releases extras bonus_tracks b_sides
  non_album(?:_tracks)? アルバム シングル 专辑 单曲`;
const VARIOUS = `va v\\.a\\.? various(?:_artists?)? compilations? sampler verschiedene(?:_interpreten)? varios(?:_artistas)?
  vários(?:_artistas)? artistes_divers artisti_vari aa\\.?_vv\\.? сборники? различные_исполнители разные_исполнители 群星 オムニバス
  soundtracks osts? soundtrack best_of mixtapes mixes`;

const whole = (words: string): RegExp => new RegExp(`^${anyOf(words)}$`, 'iu');
/** A run of up to six such words. */
const madeOf = (words: string): RegExp => new RegExp(`^(?:(?:${anyOf(words)}|\\d+)(?: |$)){1,6}$`, 'iu');
const holding = (words: string): RegExp => new RegExp(`(?:^| )${anyOf(words)}(?: |$)`, 'iu');

const ALL_GENERIC = madeOf(`${PLACES} ${FILLERS} ${GENRES} ${STYLES} ${LANGUAGES} ${SECTIONS} &`);
const HAS_PLACE = holding(PLACES);
const HAS_GENRE = holding(`${GENRES} ${LANGUAGES}`);
const HAS_LANGUAGE = holding(LANGUAGES);
const OWNER = new RegExp(`^(?:${anyOf(KIN)}(?:['’]?s)?|(?:from|for|от) \\S+)$`, 'iu');
const WORKS = holding(
  'soundtracks? osts? scores vgm games? anime movies? films? musicals audiobooks? hörbücher аудиокниги саундтреки',
);
const HAS_SECTION = holding(SECTIONS);
const ONLY_FILLER = madeOf('new old more all random mixed complete completed in out neu alt to_sort новое старое');
const IS_VARIOUS = whole(VARIOUS);
const ENDS_AS_PLACE =
  /(?:^| )(?:music|mp3s?|downloads|backup|library|музыка|playlists?|stuff|collection|коллекция|songs)$/i;

const HINTS_AT_PLACE =
  holding(`mp3s? flac lossless ipod iphone itunes downloads? backups? playlists? soundtracks osts albums
  alben альбомы musik musique musica música muziek muzyka музыка torrents? unsorted misc`);

/** A hash, a date or an iPod's `F07`. */
const MACHINE =
  /^(?:(?=.*\d)[0-9a-f]{5,}|[0-9a-f]{8}-[0-9a-f-]+|F\d\d|\d{4}[-._ ]\d\d(?:[-._ ]\d\d)?|\d\d[-._ ]\d\d[-._ ]\d{2,4}|\d{1,3})$/i;
const LETTER = /^(?:[a-zа-я#](?: ?- ?[a-zа-я])?|0 ?- ?9|[a-z]:)$/i;

/** Whether what is in this folder is called after films, games or books, whose names have dashes of their own. */
export const holdsWorks = (name: string): boolean => WORKS.test(name);

export const isVarious = (name: string): boolean => IS_VARIOUS.test(name);

/**
 * What a folder is, if it is named after no artist or album.
 * - `place`: where anyone's music is kept. `loose` is likely to be one.
 * - `genre`, `letter`: shelves too, but below an artist they may be albums.
 * - `section`: between an artist and their albums, such as `Singles`.
 * - `unknown`: a placeholder for an album.
 */
export type Generic = 'place' | 'loose' | 'genre' | 'letter' | 'section' | 'various' | 'unknown' | 'machine';

export function genericKind(name: string): Generic | undefined {
  if (MACHINE.test(name)) return 'machine';
  if (LETTER.test(name)) return 'letter';
  if (isVarious(name)) return 'various';
  if (isPlaceholder('album', name)) return 'unknown';
  if (isPlaceholder('artist', name)) return 'place';
  const words = name.replace(/[\s_.,+()[\]!~#@-]+/g, ' ').trim();
  // `The Greek House` is a band.
  if (ALL_GENERIC.test(words) && !(/^the /i.test(words) && HAS_LANGUAGE.test(words))) {
    if (HAS_SECTION.test(words)) return 'section';
    if (HAS_PLACE.test(words) || ONLY_FILLER.test(words)) return /^\d+$/.test(words) ? undefined : 'place';
    // `Pop (1997)` is an album.
    if (HAS_GENRE.test(words)) return /[([]\d{4}[)\]]|^\d{4} - /.test(name) ? undefined : 'genre';
  }
  if (isFormat(name)) return 'section';
  if (!name.includes(' ') && /\p{Ll}\p{Lu}|\p{L}\d+$/u.test(name)) {
    // `MyMusic`, `music2`.
    const apart = words.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d+$)/gu, ' ');
    if (ALL_GENERIC.test(apart) && HAS_PLACE.test(apart)) return 'place';
  }
  return (ENDS_AS_PLACE.test(words) || OWNER.test(words) || HINTS_AT_PLACE.test(words)) && !name.includes(' - ')
    ? 'loose'
    : undefined;
}
