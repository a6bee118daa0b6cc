import type { Writable } from 'node:stream';
import colors from 'picocolors';

export type OutputStream = Writable & { readonly isTTY?: boolean; readonly columns?: number };

export type Paint = ReturnType<typeof colors.createColors>;

/** Where output goes: a terminal, which gets layout, or a pipe, which gets exact values between tabs. */
export interface Screen {
  readonly isTerminal: boolean;
  readonly width: number;
  readonly paint: Paint;
}

const USUAL_WIDTH = 80;

export function screenOf(stream: OutputStream, env: NodeJS.ProcessEnv): Screen {
  const isTerminal = stream.isTTY === true;
  const hasColour = isTerminal && !env['NO_COLOR'] && env['TERM'] !== 'dumb';
  return { isTerminal, width: stream.columns || USUAL_WIDTH, paint: colors.createColors(hasColour) };
}
