import { filesIn, read } from './checkout.js';

const FENCE = /^( *)```(.*)\n([^]*?)^\1```$/gm;

export const PAGES = ['.', 'docs', 'examples', 'packages/core'].flatMap((folder) => filesIn(folder, '.md'));

export function fencesOf(page: string) {
  const text = read(page);
  return [...text.matchAll(FENCE)].map(({ 2: language, 3: code = '', index }) => {
    return { place: `${page}:${text.slice(0, index).split('\n').length}`, language, code };
  });
}

const proseOf = (page: string) => read(page).replace(FENCE, '');

/** The targets of links and images, other than those on the web. */
export function relativeLinksOf(page: string) {
  const links = proseOf(page)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\(([^)\s]+)[^)]*\)|\b(?:src|srcset|href)="([^"]+)"/g);
  return [...links].map(([, inline, html = '']) => inline ?? html).filter((target) => !/^[a-z]+:/.test(target));
}

/** As GitHub makes them from headings. */
export function anchorsOf(page: string) {
  const anchors = [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return anchors.map((anchor, index) => {
    const repeats = anchors.slice(0, index).filter((earlier) => earlier === anchor).length;
    return repeats === 0 ? anchor : `${anchor}-${repeats}`;
  });
}
