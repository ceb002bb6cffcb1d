import { fileError } from '../../src/platform/file-errors.js';
import type { FileSystem } from '../../src/platform/file-system.js';
import type { Store } from '../../src/platform/store.js';

/**
 * `refusal` and `full disk` fail one step, and `false alarm` fails it after it took effect. The others fail all that
 * follows too: a crash stops the disk and the store, and withdrawn permission only the disk.
 */
export const FAULTS = [
  'refusal',
  'full disk',
  'false alarm',
  'withdrawal',
  'crash before',
  'crash after',
  'torn write',
];

const STEPS = new Set(['write', 'move', 'remove', 'makeDirectory', 'removeDirectory', 'commit']);

/** Stands between the code and its disks and store, counts the steps that change them, and spoils one. */
export class Saboteur {
  steps = 0;
  /** The call that was spoilt. */
  struck: string | undefined;
  private plan: { at: number; fault: string } | undefined;
  private dead: 'disk' | 'all' | undefined;

  get hasCrashed(): boolean {
    return this.dead === 'all';
  }

  arm(at: number, fault: string): void {
    this.plan = { at, fault };
    this.steps = 0;
    this.struck = undefined;
  }

  disarm(): void {
    this.plan = this.dead = undefined;
  }

  wrap<Target extends FileSystem | Store>(target: Target): Target {
    return new Proxy(target, {
      get: (_, name: string) => {
        const member = target[name as keyof Target];
        if (typeof member !== 'function' || name === 'legalName') return member;
        return (...args: unknown[]) => this.call(target, name, args, () => member.apply(target, args));
      },
    });
  }

  private async call(target: FileSystem | Store, name: string, args: unknown[], run: () => Promise<unknown>) {
    const path = String(args[0]);
    const isDisk = 'list' in target;
    if (this.dead === 'all' || (this.dead && isDisk)) throw fileError('denied', path);
    if (!STEPS.has(name) || this.steps++ !== this.plan?.at) return run();

    const { fault } = this.plan;
    this.struck = name;
    if (fault === 'withdrawal') this.dead = 'disk';
    else if (fault.startsWith('crash') || fault === 'torn write') this.dead = 'all';
    if (fault === 'crash after' || (fault === 'false alarm' && isDisk)) await run().catch(() => undefined);
    if (fault === 'torn write' && isDisk && name === 'write') {
      // What a browser leaves: an empty file where a new one was to be, and half a swap file.
      if (!args[2]) await target.write(path, new Blob([]));
      await target.write(`${path}.crswap`, new Blob(['half']));
    }
    throw fileError(fault === 'full disk' ? 'full' : fault === 'false alarm' ? 'failed' : 'denied', path);
  }
}
