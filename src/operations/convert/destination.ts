import { realPath } from '../../audio/ffmpeg/node.js';
import { msg } from '../../i18n/message.js';
import { resolve } from '../../playlists/route.js';
import { ChardError } from '../../util/errors.js';
import { basename, dirname, isAbsolute, pathInside, relativeTo, withSlashes } from '../../util/path.js';
import type { OperationContext } from '../context.js';
import type { DeviceFolder } from './device/record.js';

/** A browser knows the music folder by its name alone, and reaches nothing else by a path. */
function insideMusicFolder(path: string, directory: string): string {
  const names = path.split('/');
  const isFull = isAbsolute(path) || names[0] === '~';
  const start = isFull ? names.lastIndexOf(basename(directory)) : -1;
  const inside = resolve('', names.slice(start + 1).join('/'));
  if ((!isFull || start >= 0) && inside.split('/')[0] !== '..') return inside;
  throw new ChardError(
    msg(
      'dest-outside',
      'A browser cannot reach "{path}" by its path. Name a folder in the music folder, or select the tracks and choose Convert.',
      { path },
    ),
  );
}

/** A path of the config or of a command, as plans take it. `resolvePath` says where a relative one starts. */
export function folderAt(
  { host, config }: OperationContext,
  path: string,
  resolvePath?: (path: string) => string,
): string {
  if (host.name === 'browser') return insideMusicFolder(path, config.directory);
  const expanded = withSlashes(path.replace(/^~(?=$|[/\\])/, () => process.env.HOME ?? process.env.USERPROFILE ?? '~'));
  // In beets a path of the config starts at the config's folder, which is where the library usually lies.
  const full =
    resolvePath?.(expanded) ??
    (isAbsolute(expanded) ? expanded.replace(/(?<=.)\/+$/, '') : resolve(dirname(config.library), expanded));
  const inside = relativeTo(config.directory, full);
  if (host.name !== 'node' || !isAbsolute(inside)) return inside;
  // The music folder may be named through a link, on either side.
  return pathInside(realPath(config.directory), realPath(full)) ?? inside;
}

export const deviceOverlaps = (name: string): ChardError =>
  new ChardError(
    msg('device-overlaps', '"{name}" overlaps the music folder. Choose a folder that is apart from it.', { name }),
  );

/** A scan would take the copies for new music, and a copy could take the place of a track. */
export function deviceAt({ host, config }: OperationContext, root: string): DeviceFolder {
  if (host.name === 'browser')
    throw new ChardError(
      msg('device-in-console', 'In the app, use Copy to a device, where you can choose the folder.'),
    );
  const real = (path: string): string => (host.name === 'node' ? realPath(path) : path);
  if (
    !isAbsolute(root) ||
    pathInside(root, config.directory) !== undefined ||
    pathInside(real(root), real(config.directory)) !== undefined
  )
    throw deviceOverlaps(root || config.directory);
  return { files: host.files, root, name: root, place: root };
}
