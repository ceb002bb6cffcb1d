import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { OptionValue, PluginEntry } from '../../hosts/browser/services/plugins.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Checkbox, TextField } from '../shared/fields.js';
import { rich, t } from '../state/language.js';
import { hrefOf } from '../state/route.js';
import { pluginsService } from './service.js';

const isNumber = (typed: OptionValue): boolean => String(typed).trim() !== '' && Number.isFinite(Number(typed));

export function OptionsDialog({ plugin, onClose }: { plugin: PluginEntry; onClose: () => void }): VNode {
  const [typed, setTyped] = useState<ReadonlyMap<string, OptionValue>>(new Map());
  const options = plugin.options.map((option) => {
    const value = typed.get(option.name) ?? option.value;
    const wrong = typeof option.fallback === 'number' && typed.has(option.name) && !isNumber(value);
    return { ...option, value, error: wrong ? t('This must be a number.') : undefined };
  });

  async function save(): Promise<void> {
    const changed = options
      .filter(({ name }) => typed.has(name))
      .map((option) => (typeof option.fallback === 'number' ? { ...option, value: Number(option.value) } : option));
    await pluginsService.setOptions(plugin.name, changed);
    onClose();
  }

  const actions = (
    <>
      <Button onClick={onClose}>{t('Cancel')}</Button>
      <Button kind="primary" disabled={options.some(({ error }) => error)} onClick={save}>
        {t('Save')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('Options of {plugin}', { plugin: plugin.name })} onClose={onClose} actions={actions}>
      {options.map(({ name, value, fallback, secret, error }) => {
        const onChange = (next: OptionValue): void => setTyped(new Map(typed).set(name, next));
        if (typeof fallback === 'boolean') {
          return <Checkbox key={name} label={name} value={value === true} onChange={onChange} />;
        }
        const hint = secret
          ? t('A secret: what is saved is not shown.')
          : fallback === ''
            ? undefined
            : t('Default: {value}', { value: String(fallback) });
        return (
          <TextField key={name} label={name} value={String(value)} onChange={onChange} hint={hint} error={error} />
        );
      })}
      <p class="muted">
        {rich('Lists and rules are written under <code>{plugin}:</code> in the config, in <link>Settings</link>.', {
          plugin: plugin.name,
          link: (text) => <a href={hrefOf('settings')}>{text}</a>,
        })}
      </p>
    </Dialog>
  );
}
