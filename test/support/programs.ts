import { spawnSync } from 'node:child_process';

/**
 * Whether an outside program runs with these arguments. A test that needs one that does not is skipped, and says so.
 * With REQUIRE_PROGRAMS set, as in CI, it fails instead.
 */
export function canRun(program: string, ...args: string[]): boolean {
  if (spawnSync(program, args, { stdio: 'ignore' }).status === 0) return true;
  const problem = `"${[program, ...args].join(' ')}" does not run here`;
  if (process.env.REQUIRE_PROGRAMS) throw new Error(problem);
  console.warn(`${problem}, so the tests that need it are skipped. The README says what to install.`);
  return false;
}
