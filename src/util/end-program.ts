/** Under Node: ends a program that leads a process group, with all that it has started. */
export function endProgram(pid: number): void {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}
