/** A sequence number as ISO text. */
export const timeOf = (reached: number): string => new Date(Math.floor(reached / 1000)).toISOString();
