import 'react';

declare module 'react' {
  interface CSSProperties {
    /** Of an avatar, in degrees. */
    '--hue'?: number;
    /** How much of a bar or heat cell is filled, from 0 to 1. */
    '--fill'?: number;
  }
}
