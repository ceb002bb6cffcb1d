import type { VNode } from 'preact';
import { Button } from '../shared/button.js';
import { Notice } from '../shared/states.js';
import { folder } from '../state/access.js';
import { rich, t } from '../state/language.js';
import { preference } from '../state/preferences.js';
import { navigate, route } from '../state/route.js';
import { tidyService } from './service.js';

interface Lead {
  /** Tracks that can be tagged from their names, and tracks with any proposal. */
  named: number;
  all: number;
}

/** By folder, what Tidy found in music that was new, until the user has looked or said no. */
const leads = preference<Readonly<Record<string, Lead | undefined>>>('tidy-leads', {});

const setLead = (id: string, lead: Lead | undefined): void => void (leads.value = { ...leads.value, [id]: lead });

export const tidyLead = (): Lead | undefined => leads.value[folder.value?.id ?? ''];

export function dropLead(): void {
  if (folder.value && tidyLead()) setLead(folder.value.id, undefined);
}

/** After tracks have come in. Nobody asked for it, so a failure is left for the Tidy screen to show. */
export function lookForLead(): void {
  const id = folder.value?.id;
  tidyService.tracks().then(
    ({ all, byKind }) => {
      if (id === undefined || id !== folder.value?.id || route.value.screen === 'tidy') return;
      setLead(id, all > 0 ? { all, named: byKind.names ?? 0 } : undefined);
    },
    () => undefined,
  );
}

export function TidyLead(): VNode | null {
  const lead = tidyLead();
  if (!lead) return null;
  const { named, all } = lead;
  const actions = (
    <>
      <Button small kind="primary" icon="tidy" onClick={() => navigate('tidy', { q: '' })}>
        {t('See the proposals')}
      </Button>
      <Button small kind="quiet" icon="close" label={t('Hide this offer')} onClick={dropLead} />
    </>
  );
  return (
    <Notice tone="success" actions={actions}>
      {named > 0
        ? rich(
            '<strong>{named, plural, one {# track can be tagged from its name} other {# tracks can be tagged from their names}}.</strong>{more, plural, =0 {} one { Chard can tidy # more.} other { Chard can tidy # more.}}',
            { named, more: all - named },
          )
        : rich('<strong>Chard can tidy {all, plural, one {# track} other {# tracks}}.</strong>', { all })}
    </Notice>
  );
}
