import { printable, type Progress } from 'breakwise';

/** A bar on standard error, which must be a terminal. */
export async function progressBar(): Promise<{ update(progress: Progress): void; stop(): void }> {
  const { SingleBar } = (await import('cli-progress')).default;
  const bar = new SingleBar({
    format: '{phase} [{bar}] {percentage}% {duration_formatted}',
    clearOnComplete: true,
    linewrap: true,
    barsize: 30,
  });
  return {
    update({ phase, done, total }) {
      const payload = { phase: printable(phase) };
      if (!bar.isActive) bar.start(total, done, payload);
      bar.setTotal(total);
      bar.update(done, payload);
    },
    stop: () => bar.stop(),
  };
}
