import type { VNode } from 'preact';
import type { FormatChoice, FormatOffer } from '../../hosts/browser/convert-choice.js';
import { Checkbox } from '../shared/fields.js';
import { Notice } from '../shared/states.js';
import { t, translate } from '../state/language.js';

export const FIRST_CHOICE: FormatChoice = { format: 'mp3', kbps: 190, keepsLossy: true };

interface FormatFieldsProps {
  offers: readonly FormatOffer[];
  choice: FormatChoice;
  onChange: (choice: FormatChoice) => void;
}

function labelOf({ title, isOwn, bitrates }: FormatOffer): string {
  if (isOwn) return t('{format} (from your config)', { format: title });
  return bitrates.length > 0 ? title : t('{format} (no loss)', { format: title });
}

interface SelectProps {
  label: string;
  value: string;
  options: [value: string, text: string][];
  onChange: (value: string) => void;
}

function Select({ label, value, options, onChange }: SelectProps): VNode {
  return (
    <label class="field convert-select">
      <span>{label}</span>
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function FormatFields({ offers, choice, onChange }: FormatFieldsProps): VNode {
  const offer = offers.find(({ id }) => id === choice.format);
  return (
    <>
      <div class="convert-pair">
        <Select
          label={t('Format')}
          value={choice.format}
          options={offers.map((one) => [one.id, labelOf(one)])}
          onChange={(format) => onChange({ ...choice, format, kbps: offers.find(({ id }) => id === format)?.usual })}
        />
        {offer && offer.bitrates.length > 0 && (
          <Select
            label={t('Quality')}
            value={String(choice.kbps)}
            options={offer.bitrates.map((kbps) => [String(kbps), t('About {kbps, number} kbit/s', { kbps })])}
            onChange={(kbps) => onChange({ ...choice, kbps: Number(kbps) })}
          />
        )}
      </div>
      {offer?.obstacle && <Notice tone="warning">{translate(offer.obstacle)}</Notice>}
      <Checkbox
        label={t('Take MP3s and other lossy files as they are. Converting them again loses quality.')}
        value={choice.keepsLossy}
        onChange={(keepsLossy) => onChange({ ...choice, keepsLossy })}
      />
    </>
  );
}
