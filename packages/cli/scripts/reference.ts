import { ENTRIES } from '../src/commands/index.js';

export const PAGE = new URL('../../../docs/cli.md', import.meta.url);

const MARK = '<!-- From here on this page is the real help, written by `npm run docs -w @statbook/cli`. -->';
/** The same under every command, so the page says it once. */
const REPEATED = /^Global Options:\n(?: .*\n)+\n|^(?:Options:\n)? {2}-h, --help .*\n/gm;

const fenced = (text: string): string => `\`\`\`text\n${text.replace(/\n{3,}/g, '\n\n').trim()}\n\`\`\``;

/** The page with its reference written afresh from what `help` prints for the given words. */
export async function withReference(
  page: string,
  help: (words: string[]) => Promise<string> | string,
): Promise<string> {
  const parts = [page.slice(0, page.indexOf(MARK)) + MARK, '## Commands', fenced(await help([]))];
  for (const { name } of ENTRIES)
    parts.push(`### ${name}`, fenced((await help(name.split(' '))).replace(REPEATED, '')));
  return `${parts.join('\n\n')}\n`;
}
