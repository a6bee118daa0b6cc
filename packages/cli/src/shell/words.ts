const PIECE = /\s+|'([^']*)('|$)|"((?:\\.|[^"\\])*\\?)("|$)|\\(.?)|[^\s'"\\]+/gs;

export interface Words {
  readonly words: string[];
  /** The last word as it was typed. Empty if the line ends between words. */
  readonly typed: string;
  readonly hasOpenQuote: boolean;
}

/** Splits a line as a POSIX shell would, by quotes and backslashes, but expands nothing: `*` is part of a path here. */
export function splitWords(line: string): Words {
  const words: string[] = [];
  let typed = '';
  let hasOpenQuote = false;
  for (const [piece, single, singleEnd, double, doubleEnd, escaped] of line.matchAll(PIECE)) {
    if (/^\s/.test(piece)) {
      typed = '';
      continue;
    }
    const text = single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? piece;
    words.push((typed === '' ? '' : (words.pop() ?? '')) + text);
    typed += piece;
    hasOpenQuote = (singleEnd ?? doubleEnd) === '';
  }
  return { words, typed, hasOpenQuote };
}

/** A word as a shell would read it back. */
export function quoteWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
