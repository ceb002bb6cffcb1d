import type { VNode } from 'preact';
import type { Config } from '../../config/types.js';
import { Checkbox } from '../shared/fields.js';
import { attempt } from '../state/toasts.js';
import { settingsService } from './services.js';

const SWITCHES: [label: string, path: string[], read: (config: Config) => boolean][] = [
  ['Use only plain ASCII letters in file names', ['asciify_paths'], (config) => config.asciify_paths],
  ['Write MP3 tags as ID3v2.3, for older players and cars', ['id3v23'], (config) => config.id3v23],
  ['Write the tags of imported music to its files', ['import', 'write'], (config) => config.import.write],
  ['Number imported tracks from 1 on each disc', ['per_disc_numbering'], (config) => config.per_disc_numbering],
  ['Date imported albums by their first release', ['original_date'], (config) => config.original_date],
];

/** The config's most wanted options, for those who would rather not type YAML. */
export function OptionsCard({ config }: { config: Config }): VNode {
  return (
    <section class="card stack">
      <h2>Common options</h2>
      {SWITCHES.map(([label, path, read]) => (
        <Checkbox
          key={label}
          label={label}
          value={read(config)}
          onChange={(value) => void attempt(() => settingsService.setOption(path, value))}
        />
      ))}
    </section>
  );
}
