import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readConfig } from '../../src/config/config.js';
import { setOption, setPathFormats, setPlugins } from '../../src/config/edit.js';
import { redactConfig } from '../../src/config/redact.js';

const CONFIG = `# My music
directory: ~/Music   # on the big disk

plugins:
  - the    # articles
  # handy
  - inline
import:
  log:
  move: no
paths:  # in order
  # films first
  albumtype:soundtrack: Films/$album
  default: %the{$albumartist}/$title # plain
# the end
`;

describe('edits change their own lines alone', () => {
  it.each<[string[], string | boolean | undefined, string, string]>([
    [['directory'], '/mnt/a: b', '~/Music ', "'/mnt/a: b' "],
    [['import', 'move'], true, 'move: no', 'move: yes'],
    [['import', 'log'], 'x.log', 'log:', 'log: x.log'],
    [['import', 'write'], false, 'move: no\n', 'move: no\n  write: no\n'],
    [['import', 'move'], undefined, '  move: no\n', ''],
    [['the', 'strip'], true, '# the end', 'the:\n    strip: yes\n# the end'],
    [['absent', 'key'], undefined, '', ''],
  ])('%j to %j', (path, value, before, after) => {
    expect(setOption(CONFIG, path, value)).toBe(CONFIG.replace(before, after));
  });

  it('moves a path format with its comments', () => {
    const edited = setPathFormats(CONFIG, [
      { query: 'default', template: '[$year] $title' },
      { query: 'mood:calm', template: '%lower{$title}' },
      { query: 'albumtype:soundtrack', template: 'Films/$album' },
    ]);
    expect(edited.slice(edited.indexOf('paths:'))).toBe(`paths:  # in order
  default: '[$year] $title' # plain
  mood:calm: '%lower{$title}'
  # films first
  albumtype:soundtrack: Films/$album
# the end
`);
  });

  it.each([
    [CONFIG, CONFIG.replace('  - inline\n', '  - types\n  # handy\n').replace('  # handy\n', '')],
    ['plugins: the inline # mine\n', 'plugins: the types # mine\n'],
    ['plugins: [inline]\n', 'plugins: [the, types]\n'],
    ['# empty\n', '# empty\nplugins: the types\n'],
    ['disabled_plugins: types zero', 'disabled_plugins: [zero]\nplugins: the types\n'],
  ])('keeps the form of a plugin list (%#)', (before, after) => {
    expect(setPlugins(before, ['the', 'types'])).toBe(after);
  });

  it('leaves the value of an alias as it was when its anchor changes', () => {
    const edited = setOption('paths:\n  comp: &v Various # va\n  mood:calm: *v\n', ['paths', 'comp'], 'VA');
    expect(edited).toBe('paths:\n  comp: VA # va\n  mood:calm: Various\n');
  });

  it.each([
    '{"import": {"copy": false}}',
    'import: {copy: no} # c',
    'import: {move: no}\nimport:\n  copy: no',
    '[beets]\nimport_copy: no',
  ])('edits %j', (text) => {
    expect(readConfig(setOption(text, ['import', 'move'], true)).import).toMatchObject({ move: true, copy: false });
  });

  it('stores any text so that it reads back, and loses no other setting', () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string({ unit: fc.constantFrom(...' \n\t#:-\'"%[{a1|<'.split('')) }),
      fc.constantFrom('no', '~', '1.5', '<<'),
    );
    const survives = (key: string, value: string) => {
      const edited = readConfig(setOption(CONFIG, ['mine'], { [key]: value, list: [value] }));
      expect(edited.sections.mine).toEqual({ [key]: value, list: [value] });
      expect(edited.paths).toEqual(readConfig(CONFIG).paths);
    };
    fc.assert(fc.property(text, text, survives), { seed: 5, numRuns: 500 });
  });
});

describe('redaction', () => {
  it.each([
    'discogs:\n  user_token: hunter2 # mine',
    'acoustid: {apikey: "hunter2"}',
    'lyrics:\n  google_API_key: >\n    hunter2\n',
    'mpd:\n  # password: hunter2',
    'mpd:\n  password: hunter2\n  password: other',
    'a: &s hunter2\nmusicbrainz: {pass: *s}',
    'hook: {url: "https://me:hunter2@example.org/?token=hunter2"}',
    'plex:\n\ttoken: hunter2',
    '[lastfm]\napi_key = hunter2',
    'mine: {pin: hunter2}',
  ])('%j', (text) => {
    const shown = redactConfig(text, ['mine.pin']);
    expect(shown).toContain('REDACTED');
    expect(shown).not.toContain('hunter2');
  });

  it('leaves the rest as typed', () => {
    const text = `${CONFIG}aunique: {keys: album}\ntypes: {sort_key: int}\nmpd: {password: }\n`;
    expect(redactConfig(text)).toBe(text);
  });
});
