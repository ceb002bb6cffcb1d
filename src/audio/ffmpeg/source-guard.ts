import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { nodeFs } from './node.js';

function putBack(held: number, path: string): void {
  const fs = nodeFs();
  const { mode, atimeMs, mtimeMs } = fs.fstatSync(held);
  fs.mkdirSync(process.getBuiltinModule('node:path').dirname(path), { recursive: true });
  const copy = fs.openSync(path, 'wx', mode);
  try {
    const piece = new Uint8Array(1 << 20);
    for (let count; (count = fs.readSync(held, piece));) fs.writeFileSync(copy, piece.subarray(0, count));
    fs.futimesSync(copy, atimeMs / 1000, mtimeMs / 1000);
    fs.fsyncSync(copy);
  } finally {
    fs.closeSync(copy);
  }
}

/**
 * Some scripts end by deleting their source, before what they made has been checked or stored. A file that is open
 * outlives its name, so it can be put back.
 */
export async function guardingSource<Result>(
  path: string,
  program: string,
  run: () => Promise<Result>,
): Promise<Result> {
  const fs = nodeFs();
  const held = fs.openSync(path, 'r');
  try {
    const running = run();
    await running.catch(() => undefined);
    if (fs.existsSync(path)) return await running;
    putBack(held, path);
    throw new ChardError(
      msg(
        'program-removed-source',
        '{program} removed the original, which has been put back. Take that out of the command, and use -k or delete_originals.',
        { program },
      ),
    );
  } finally {
    fs.closeSync(held);
  }
}
