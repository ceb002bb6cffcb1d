import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { FolderTicks, Scope, Trial, TrialPreview } from '../../hosts/browser/tidy/types.js';
import type { Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Checkbox, Segmented, SelectField, TextField } from '../shared/fields.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate, translatePlain } from '../state/language.js';
import { preference } from '../state/preferences.js';
import { attempt } from '../state/toasts.js';
import { settledRevision } from '../state/worker.js';
import { applyWith, mayApply } from './apply.js';
import { tidyService } from './service.js';
import { TrialRows } from './trial-rows.js';

export interface Trying {
  what: 'pattern' | 'codePage';
  /** A track of the album that it was opened on. */
  albumOf?: number;
}

const EXAMPLES = [
  '$track - $title',
  '$artist - $title',
  '$artist/$album/$track - $title',
  '$artist - $album/$track $title',
];
const PATTERNS_KEPT = 4;

const recentPatterns = preference<readonly string[]>('tidy-patterns', []);

interface Tried {
  key?: string;
  preview?: TrialPreview;
  error?: Message;
}

/** Each keystroke stops the look that the one before began. */
function useTrial(trial: Trial): Tried & { isCurrent: boolean } {
  const key = JSON.stringify([trial, settledRevision.value]);
  const [tried, setTried] = useState<Tried>({});
  useLayoutEffect(() => {
    let isWanted = true;
    tidyService.preview(trial).then(
      (preview) => isWanted && preview && setTried({ key, preview }),
      (cause: unknown) => isWanted && setTried(({ preview }) => ({ key, preview, error: reasonOf(cause) })),
    );
    return () => void (isWanted = false);
  }, [key]);
  return { ...tried, isCurrent: tried.key === key };
}

interface FieldProps {
  value: string;
  error: Message | undefined;
  onChange: (value: string) => void;
}

function PatternField({ value, error, onChange }: FieldProps): VNode {
  const hint = t(
    'Write a path as it ends, without the extension: a field stands for each value, and * for what to skip.',
  );
  return (
    <>
      <TextField label={t('Pattern')} placeholder={EXAMPLES[2]} autofocus {...{ value, error, hint, onChange }} />
      <div class="row" role="group" aria-label={t('Patterns to start from')}>
        {[...new Set([...recentPatterns.value, ...EXAMPLES])].map((pattern) => (
          <Button key={pattern} small pressed={pattern === value} onClick={() => onChange(pattern)}>
            <code>{pattern}</code>
          </Button>
        ))}
      </div>
    </>
  );
}

function CodePageField({ value, error, onChange }: FieldProps): VNode {
  const { data: pages = [] } = useLoad(() => tidyService.codePages(), []);
  const options = pages.map(({ name, label }) => [name, translatePlain(label)] as const);
  return (
    <>
      <SelectField
        label={t('The tags were written in')}
        options={[['', t('Choose a code page')], ...options]}
        value={value}
        onChange={onChange}
      />
      {error && <small class="error-text">{translate(error)}</small>}
    </>
  );
}

interface Props extends Trying {
  scope: Scope;
  onApplied: (batch: number) => void;
  onClose: () => void;
}

/** The user's own pattern or code page, with a preview that follows each keystroke. */
export default function TrialDialog({ what, albumOf, scope, onApplied, onClose }: Props): VNode {
  const [value, setValue] = useState('');
  const [reach, setReach] = useState<'album' | 'scope'>(albumOf === undefined ? 'scope' : 'album');
  const [folders, setFolders] = useState<FolderTicks>({ all: true, except: [] });
  const [chosenFillOnly, setFillOnly] = useState<boolean>();
  // No one pattern fits a whole library, most of whose tags are right.
  const isWhole = reach === 'scope' && !scope.picked && !scope.query.trim();
  const fillOnly = what === 'pattern' && (chosenFillOnly ?? isWhole);
  const trial = {
    scope,
    albumOf: reach === 'album' ? albumOf : undefined,
    fillOnly,
    folders,
    [what]: value.trim() || undefined,
  };
  const { preview, error, isCurrent } = useTrial(trial);
  const changed = error ? 0 : (preview?.changed ?? 0);
  const isReady = isCurrent && changed > 0;
  const whole = scope.picked ? t('The chosen tracks') : scope.query.trim() ? t('The search') : t('All tracks');

  async function apply(): Promise<void> {
    if (!isReady || !(await mayApply())) return;
    if (what === 'pattern')
      recentPatterns.value = [...new Set([value, ...recentPatterns.value])].slice(0, PATTERNS_KEPT);
    onClose();
    const batch = await applyWith(tidyService.applyPreview);
    if (batch !== undefined) onApplied(batch);
  }

  const actions = (
    <>
      <Button onClick={onClose}>{t('Cancel')}</Button>
      <Button kind="primary" icon="check" disabled={!isReady} onClick={apply}>
        {t('{count, plural, =0 {Apply} one {Apply to # track} other {Apply to # tracks}}', { count: changed })}
      </Button>
    </>
  );
  const Field = what === 'pattern' ? PatternField : CodePageField;
  return (
    <Dialog
      title={what === 'pattern' ? t('Read names by a pattern') : t('Pick a code page')}
      wide
      {...{ onClose, actions }}
    >
      <form class="stack" onSubmit={(event) => (event.preventDefault(), void attempt(apply))}>
        <Field value={value} error={error} onChange={setValue} />
      </form>
      <div class="row">
        {albumOf === undefined ? (
          <strong>{whole}</strong>
        ) : (
          <Segmented
            label={t('Which tracks')}
            value={reach}
            options={[
              ['album', t('This album')],
              ['scope', whole],
            ]}
            onChange={(chosen) => (setReach(chosen), setFolders({ all: true, except: [] }))}
          />
        )}
        <span class="muted" role="status">
          {preview &&
            t('{changed, number} of {tracks, plural, one {# track} other {# tracks}} would change', {
              changed,
              tracks: preview.tracks,
            })}
        </span>
        {what === 'pattern' && (
          <Checkbox label={t('Only fill in what is missing')} value={fillOnly} onChange={setFillOnly} />
        )}
        {what === 'pattern' && !error && !!preview?.replaced && (
          <span class="badge warning">
            {t('{count, plural, one {# value is} other {# values are}} replaced', { count: preview.replaced })}
          </span>
        )}
      </div>
      <div
        class={error ? 'tidy-trial outdated' : 'tidy-trial'}
        tabIndex={0}
        role="group"
        aria-label={t('Preview')}
        aria-busy={!isCurrent}
      >
        {preview && <TrialRows preview={preview} isTried={!!value.trim()} ticks={folders} onTick={setFolders} />}
      </div>
    </Dialog>
  );
}
