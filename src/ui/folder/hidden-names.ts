import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { folder, requireAccess } from '../state/access.js';
import { t } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { chooseListing, entriesUnder } from './listing.js';
import { scan } from './scan.js';
import { folderService } from './service.js';

// Chromium's handles silently skip names like `R.E.M.` and `What?.mp3`. A drop and a file input list them.

export async function checkDroppedFolder(directory: FileSystemDirectoryEntry): Promise<void> {
  await folderService.findHidden((await entriesUnder(directory)).map(([path]) => path));
}

export async function checkByChoosingAgain(): Promise<void> {
  const chosen = await chooseListing();
  if (!chosen || !(await requireAccess('read'))) return;
  const name = folder.value?.name ?? '';
  if (chosen.name !== name)
    throw new ChardError(
      msg('other-folder', 'That was “{chosen}”. Choose “{name}” to check it.', { chosen: chosen.name, name }),
    );
  const before = (await folderService.report()).hidden ?? [];
  const hidden = await folderService.findHidden(chosen.listing.map(([path]) => path));
  if (hidden.length === 0) toast(t('No music is hidden from Chard'));
  if (hidden.length < before.length) await scan();
}
