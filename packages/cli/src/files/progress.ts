import { StatbookError } from '@statbook/core';
import { NAME_AS_FLAGS, type Progress, type WorkOptions } from '@statbook/store/files';
import { grouped } from '../output/format.js';
import { screenOf } from '../output/screen.js';
import type { Session } from '../session/session.js';

// Short work ends before a bar would be worth seeing.
const QUIET_MS = 300;
const REDRAW_MS = 100;
const MAX_BAR_WIDTH = 30;
const ERASE_LINE = '\r\x1b[K';
const STAGES = { reading: 'Reading', writing: 'Writing' };

/** `Reading ████░░░░  50%  1,200`, never so wide that it wraps. */
export function progressLine({ stage, count, fraction }: Progress, width: number): string {
  const figures = `${fraction === undefined ? '' : `${String(Math.floor(fraction * 100)).padStart(3)}%  `}${grouped(count)}`;
  const length =
    fraction === undefined ? 0 : Math.min(MAX_BAR_WIDTH, width - STAGES[stage].length - figures.length - 3);
  const bar = length > 0 ? `${'█'.repeat(Math.round((fraction ?? 0) * length)).padEnd(length, '░')} ` : '';
  return `${STAGES[stage]} ${bar}${figures}`.slice(0, width - 1);
}

/**
 * Runs work on a file with a bar on a terminal, and with messages that name flags. Ctrl-C stops it, and it then leaves
 * everything as it was.
 */
export async function withProgress<T>(session: Session, work: (options: WorkOptions) => Promise<T>): Promise<T> {
  const { stderr, env } = session.host;
  const stop = new AbortController();
  const interrupt = (): void =>
    stop.abort(new StatbookError('CONDITION_FAILED', 'Interrupted, so nothing was changed.'));
  // Once only, so that a second Ctrl-C ends a process that is slow to stop.
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);

  let [drawAt, isDrawn] = [performance.now() + QUIET_MS, false];
  const draw = (progress: Progress): void => {
    if (performance.now() < drawAt) return;
    [drawAt, isDrawn] = [performance.now() + REDRAW_MS, true];
    stderr.write(ERASE_LINE + progressLine(progress, screenOf(stderr, env).width));
  };
  try {
    return await work({
      ...NAME_AS_FLAGS,
      signal: stop.signal,
      onProgress: stderr.isTTY === true && env['TERM'] !== 'dumb' ? draw : undefined,
    });
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    if (isDrawn) stderr.write(ERASE_LINE);
  }
}
