import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { trackFields } from '../../src/autotag/apply-match.js';
import { assign } from '../../src/autotag/assignment.js';
import { matchAlbum } from '../../src/autotag/match-album.js';
import { stringDistance } from '../../src/autotag/string-distance.js';
import type { AlbumInfo } from '../../src/autotag/types.js';
import { readConfig } from '../../src/config/config.js';

describe('stringDistance', () => {
  it.each([
    ['Motörhead!', 'motorhead', 0],
    ['Herons, The', 'The Herons', 0],
    ['Salt & Rope', 'Salt and Rope', 0],
    ['Tide (EP)', 'Tide', 0],
    ['tide', 'ride', 1 / 4],
    ['The Tide', 'Tide', (0.1 * 3) / 7],
    ['Tide (live)', 'Tide', (0.3 * 4) / 8],
    ['Tide feat. Vane', 'Tide', (0.1 * 8) / 12],
    ['Tide, Part 2', 'Tide', (0.2 * 5) / 9],
    ['', 'Tide', 1],
    [undefined, '', 1],
  ])('%s and %s', (a, b, distance) => {
    expect(stringDistance(a, b)).toBeCloseTo(distance, 9);
    expect(stringDistance(b, a)).toBeCloseTo(distance, 9);
  });
});

it('assign finds the least cost that trying every way finds', () => {
  const least = (costs: number[][], skips: number, free: number[]): number => {
    const [row, ...rest] = costs;
    if (!row) return 0;
    const taking = free.map(
      (column) =>
        row[column]! +
        least(
          rest,
          skips,
          free.filter((other) => other !== column),
        ),
    );
    return Math.min(...taking, skips > 0 ? least(rest, skips - 1, free) : Infinity);
  };
  const matrix = fc
    .integer({ min: 1, max: 5 })
    .chain((width) =>
      fc.array(fc.array(fc.nat(9), { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 }),
    );
  const property = fc.property(matrix, (costs) => {
    const columns = costs[0]!.map((_, column) => column);
    const given = assign(costs);
    expect(new Set(given.filter((column) => column >= 0)).size).toBe(Math.min(costs.length, columns.length));
    const total = given.reduce((sum, column, row) => sum + (costs[row]![column] ?? 0), 0);
    expect(total).toBe(least(costs, costs.length - columns.length, columns));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

const release = (album_id: string, titles: string[], more: Partial<AlbumInfo> = {}): AlbumInfo => ({
  album_id,
  album: 'Windfall',
  artist: 'Paper Orchard',
  tracks: titles.map((title, i) => ({ title, index: i + 1, length: 100 })),
  ...more,
});
const items = ['Ladders', 'Cider'].map((title) => ({ title, artist: 'Paper Orchard', album: 'Windfall', length: 100 }));
const TITLES = ['Cider', 'Ladders'];

describe('matchAlbum', () => {
  const ranking = (releases: AlbumInfo[], match = '') => {
    const { recommendation, candidates } = matchAlbum(items, releases, { config: `match: {${match}}` });
    return [recommendation, ...candidates.map(({ release }) => release.album_id)].join(' ');
  };
  const longer = release('long', [...TITLES, 'Frost']);
  const [cd, vinyl] = [
    release('cd', TITLES, { media: '2xCD', year: 2020, original_year: 1990 }),
    release('lp', TITLES, { media: 'Vinyl', year: 1990, original_year: 1990, label: 'X' }),
  ];

  it('assigns tracks, and weighs what is missing', () => {
    const [match] = matchAlbum(items, [longer]).candidates;
    expect(match).toMatchObject({ tracks: [2, 1], penalties: [{ key: 'missing_tracks' }] });
    expect(match!.distance).toBeCloseTo(0.9 / (3 + 3 + 2 * 2 + 0.9), 9);
    expect(matchAlbum(items, [release('short', ['Cider'])]).candidates[0]!.tracks).toEqual([null, 1]);
  });

  it.each([
    [[longer, cd, cd, release('empty', [])], '', 'strong cd long'],
    [[], '', 'none'],
    [[longer], 'strong_rec_thresh: 0.5', 'medium long'],
    [[longer], 'strong_rec_thresh: 0.5, max_rec: {missing_tracks: strong}', 'strong long'],
    [[longer], 'medium_rec_thresh: 0.05', 'low long'],
    [[longer, { ...longer, album_id: 'twin' }], 'medium_rec_thresh: 0.05', 'none long twin'],
    [[longer, { ...longer, album_id: 'twin' }], 'medium_rec_thresh: 0.05, rec_gap_thresh: 0', 'low long twin'],
    [[longer], 'distance_weights: {missing_tracks: 0}', 'strong long'],
    [[longer], 'ignored: missing_tracks', 'none'],
    [[cd, vinyl], 'required: label', 'strong lp'],
    [[vinyl, cd], 'preferred: {media: [cd, vinyl]}', 'strong cd lp'],
    [[cd, vinyl], 'preferred: {original_year: yes}', 'strong lp cd'],
  ])('%#: %j with {%s}', (releases, match, expected) => expect(ranking(releases, match)).toBe(expected));

  it('refuses what it cannot match', () => {
    expect(() => matchAlbum([], [cd])).toThrow('at least one track');
    expect(() => matchAlbum(items, [{} as AlbumInfo])).toThrow('Release 1 has no list of tracks');
  });
});

describe('trackFields', () => {
  const track = { title: 'Frost', track_id: 't', index: 3, medium: 2, medium_index: 1, medium_total: 1, length: 9 };
  const info = release('r', TITLES, { artist_credit: 'P. Orchard', year: 2020, month: 5, original_year: 1990 });
  info.tracks.push(track);
  it.each([
    ['', { track: 3, tracktotal: 3, disc: 2, artist: 'Paper Orchard', mb_albumid: 'r', year: 2020, month: 5, day: 0 }],
    ['per_disc_numbering: yes', { track: 1, tracktotal: 1 }],
    ['original_date: yes', { year: 1990, month: 0 }],
    ['artist_credit: yes', { artist: 'P. Orchard', albumartist: 'P. Orchard' }],
    ['overwrite_null: {album: [label], track: [isrc]}', { label: null, isrc: null }],
  ])('with %j', (config, fields) => {
    const set = trackFields(track, info, readConfig(config));
    expect(set).toMatchObject(fields);
    expect(set).not.toHaveProperty('length');
  });
});
