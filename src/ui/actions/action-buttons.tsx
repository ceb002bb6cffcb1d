import './actions.css';
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { ModelKind } from '../../library/fields.js';
import { Button, type ButtonProps } from '../shared/button.js';
import { Popover } from '../shared/popover.js';
import { t, translatePlain } from '../state/language.js';
import { attempt } from '../state/toasts.js';
import { actionsOn, tracksIn, type ActionEntry } from './actions.js';
import { AudioMenu } from './audio-menu.js';

/** How many of the plugins' actions get a button of their own. The rest are in a menu. */
const MOST_ADDED = 2;

const narrow = matchMedia('(max-width: 560px)');
const isNarrow = signal(narrow.matches);
narrow.addEventListener('change', () => (isNarrow.value = narrow.matches));

type Run = (action: ActionEntry) => unknown;

export function ActionButton({ action, run, ...rest }: ButtonProps & { action: ActionEntry; run: Run }): VNode {
  const { icon, look, hint } = action;
  const label = translatePlain(action.label);
  return (
    <Button
      icon={icon}
      kind={look === 'primary' ? look : undefined}
      label={look === 'icon' ? label : undefined}
      title={hint ? translatePlain(hint) : look === 'icon' ? label : undefined}
      onClick={() => run(action)}
      {...rest}
    >
      {look === 'icon' ? undefined : label}
    </Button>
  );
}

interface MenuProps {
  actions: ActionEntry[];
  /** What the user has chosen. Album actions get a heading when that is tracks. */
  kind: ModelKind;
  button: ButtonProps;
  run: Run;
}

function ActionMenu({ actions, kind, button, run }: MenuProps): VNode | null {
  if (actions.length === 0) return null;
  const firstOnAlbums = actions.find((action) => action.kind !== kind);
  return (
    <Popover button={{ icon: 'menu', ...button }}>
      {(close) =>
        actions.map((action) => [
          action === firstOnAlbums && <h3>{t('On their whole albums')}</h3>,
          <ActionButton key={action.id} action={action} kind="quiet" run={() => (close(), run(action))} />,
        ])
      }
    </Popover>
  );
}

const addedOn = (kind: ModelKind): ActionEntry[] => actionsOn(kind).filter(({ plugin }) => plugin);

/** Every action on tracks or on albums, in a row. */
export function ActionButtons({ kind, small, run }: { kind: ModelKind; small?: boolean; run: Run }): VNode {
  const all = actionsOn(kind);
  const spare = all.filter(({ plugin }) => plugin).slice(isNarrow.value ? 0 : MOST_ADDED);
  const inMenu = kind === 'item' ? [...spare, ...addedOn('album')] : spare;
  return (
    <>
      {all
        .filter((action) => !spare.includes(action))
        .map((action) => (
          <ActionButton key={action.id} action={action} small={small} run={run} />
        ))}
      <AudioMenu small={small} narrow={isNarrow.value} run={(action) => void attempt(() => run(action))} />
      <ActionMenu actions={inMenu} kind={kind} button={{ small, label: t('More actions') }} run={run} />
    </>
  );
}

export function AlbumActions({ id }: { id: number }): VNode {
  const run: Run = async (action) =>
    action.kind === 'album' ? action.run([id], 'album') : action.run([...(await tracksIn([id]))], 'item');
  return <ActionButtons kind="album" run={run} />;
}

/** For an album's card. Nothing, unless a plugin has an action on albums. */
export function AlbumMenu({ id, name }: { id: number; name: string }): VNode | null {
  const actions = addedOn('album');
  if (actions.length === 0) return null;
  const button = { label: t('Actions for {name}', { name }) };
  return (
    <div class="album-menu">
      <ActionMenu actions={actions} kind="album" button={button} run={(action) => action.run([id], 'album')} />
    </div>
  );
}
