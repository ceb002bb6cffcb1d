import type { Analysis, AudioGroup, AudioTrack, HeardTrack } from '../../api/audio.js';
import { msg, type FieldValue, type Message, type Values } from '../../api/index.js';
import { integratedLoudness, MOMENTARY, type Loudness } from '../../api/loudness.js';
import { damageOf } from './soundness.js';

export interface GainOptions {
  per_disc: boolean;
  peak: string;
  targetlevel: number;
  r128: string[];
  r128_targetlevel: number;
}

export interface GainRun {
  force: boolean;
  /** `damaged`: the track got no gain. `note`: anything else that the user should know. */
  report: (kind: 'damaged' | 'note', path: string, reason: Message) => void;
  /** Hears of a track that had one of its new values already, which its file may still lack. */
  onSame?: (track: AudioTrack) => void;
}

type Scope = 'track' | 'album';

/** beets gives levels in dB SPL. */
const LUFS_AT_0_DB = -107;
const ALBUM_FIELDS = ['rg_album_gain', 'rg_album_peak', 'r128_album_gain'];

const rounded = (value: number, steps: number): number => Math.round(value * steps) / steps + 0;

/** Tracks get their own gain, and the tracks of a group that is an album get the album's too. */
export function gainAnalysis(options: GainOptions, { force, report, onSame }: GainRun): Analysis {
  const r128Formats = options.r128.map((format) => format.toLowerCase());
  const usesR128 = ({ values }: AudioTrack): boolean => r128Formats.includes(String(values.format).toLowerCase());
  const partOf = ({ values }: AudioTrack): number => (options.per_disc ? Number(values.disc) || 0 : 0);

  function lacks(track: AudioTrack, scope: Scope): boolean {
    const fields = usesR128(track) ? [`r128_${scope}_gain`] : [`rg_${scope}_gain`, `rg_${scope}_peak`];
    return fields.some((field) => typeof track.values[field] !== 'number');
  }

  // Worked out once a group, as each of its tracks asks.
  const dueParts = new WeakMap<AudioGroup, Set<number>>();
  function isDue(track: AudioTrack, group: AudioGroup): boolean {
    if (force || !group.album) return force || lacks(track, 'track');
    const parts =
      dueParts.get(group) ??
      new Set(group.tracks.filter((one) => lacks(one, 'track') || lacks(one, 'album')).map(partOf));
    dueParts.set(group, parts);
    return parts.has(partOf(track));
  }

  /** As the tags hold them, so that file and library agree. What has no loudness stays as it is: 0 dB. */
  function fieldsOf(track: AudioTrack, scope: Scope, lufs: number | undefined, peak: number): Values {
    const gainTo = (level: number): number => (lufs === undefined ? 0 : level + LUFS_AT_0_DB - lufs);
    const isR128 = usesR128(track);
    return {
      [`rg_${scope}_gain`]: isR128 ? null : rounded(gainTo(options.targetlevel), 100),
      [`rg_${scope}_peak`]: isR128 ? null : rounded(peak, 1e6),
      [`r128_${scope}_gain`]: isR128 ? rounded(gainTo(options.r128_targetlevel), 256) : null,
    };
  }

  /** Nothing for a track that was not due, or is not sound. */
  function loudnessOf(track: HeardTrack): Loudness | undefined {
    const damage = damageOf(track);
    if (!damage) return track.results.loudness;
    const { reason, isSlight } = damage;
    if (isSlight) report('note', track.path, msg('gain-despite', 'It is measured, though {reason}.', { reason }));
    else report('damaged', track.path, msg('gain-damaged', 'It gets no gain, as {reason}.', { reason }));
    return isSlight ? track.results.loudness : undefined;
  }

  function trackFields(track: HeardTrack, heard: Loudness): Values {
    const lufs = integratedLoudness([heard]);
    if (lufs === undefined) {
      const reason =
        heard.steps.length < MOMENTARY
          ? msg('too-short-for-gain', 'It is too short to have a loudness, so its gain is 0 dB.')
          : msg('silent', 'It is silent, so its gain is 0 dB.');
      report('note', track.path, reason);
    }
    return fieldsOf(track, 'track', lufs, heard.truePeak);
  }

  return {
    wants: (track, group) =>
      isDue(track, group) ? { loudness: { truePeak: options.peak === 'true' }, damage: {} } : undefined,
    store(group) {
      const due = group.tracks.filter((track) => isDue(track, group));
      const heard = new Map(due.map((track) => [track, loudnessOf(track)]));
      const found = new Map<HeardTrack, Values>();
      for (const [track, loudness] of heard) if (loudness) found.set(track, trackFields(track, loudness));
      let album: Values | undefined;
      for (const part of new Set(group.album ? due.map(partOf) : [])) {
        const tracks = due.filter((track) => partOf(track) === part);
        const all = tracks.flatMap((track) => heard.get(track) ?? []);
        const unsound = tracks.find((track) => !heard.get(track));
        if (unsound) {
          report('note', unsound.path, msg('no-album-gain', 'Without this track, its album gets no album gain.'));
          continue;
        }
        const [lufs, peak] = [integratedLoudness(all), all.reduce((most, one) => Math.max(most, one.truePeak), 0)];
        for (const track of tracks) found.set(track, { ...found.get(track), ...fieldsOf(track, 'album', lufs, peak) });
        // Discs with gains of their own leave the album's row with none.
        const givers = tracks.length === group.tracks.length ? tracks : [];
        const valueOf = (field: string): FieldValue =>
          givers.map((track) => found.get(track)![field]).find((value) => value !== null) ?? null;
        album = Object.fromEntries(ALBUM_FIELDS.map((field) => [field, valueOf(field)]));
      }
      for (const [track, values] of found) {
        if (Object.entries(values).some(([field, value]) => value !== null && value === track.values[field]))
          onSame?.(track);
      }
      return { tracks: group.tracks.map((track) => found.get(track)), album };
    },
  };
}
