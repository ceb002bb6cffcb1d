import type { Scope } from '../../hosts/browser/tidy/types.js';
import { confirm } from '../shared/dialog.js';
import { requireAccess } from '../state/access.js';
import { t } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { tidyService } from './service.js';

/** Offers to take the fingerprints that are missing, by which duplicates are found whatever their tags. */
export async function listen(scope: Scope): Promise<void> {
  if (!(await requireAccess('read'))) return;
  const count = await tidyService.unheard(scope);
  if (count === 0) return toast(t('Chard has listened to all of these tracks.'));
  const question = {
    title: t('Listen for duplicates?'),
    message: t(
      'Chard listens to {count, plural, one {# track} other {# tracks}}, and then finds copies by their sound, whatever their tags. This happens on your device, and changes no file. You can go on working meanwhile.',
      { count },
    ),
    action: t('Listen'),
  };
  const result = (await confirm(question)) && (await tidyService.listen(scope));
  if (!result) return;
  toast(
    t(
      'Listened to {heard, plural, one {# track} other {# tracks}}{failed, plural, =0 {} other {. # could not be decoded}}',
      { heard: result.heard, failed: result.failed },
    ),
  );
}
