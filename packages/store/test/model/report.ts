import { shrink } from '../../../core/test/shrink.js';

const QUESTIONS = 'get has matches top rank around find list count summary series history heard check schema'.split(
  ' ',
);

const isWhole = ({ now, by, calls }) => now && by && calls?.length > 0 && calls.every(({ name }) => name);

/** Most failures need no question but the one that failed, and a script is far quicker without them. */
function withoutQuestions(rounds, failed) {
  // What a watcher hears depends on when it was last asked.
  const spared = QUESTIONS.filter((name) => name !== 'heard' || failed.name !== 'heard');
  const isNeeded = (call) => call === failed || !spared.includes(call.name);
  return rounds.map((round) => ({ ...round, calls: round.calls.filter(isNeeded) })).filter(isWhole);
}

/** A long answer, from shortly before where it differs from the other. */
function fromDifference(text = '', other = '') {
  const start = text.split('').findIndex((letter, index) => letter !== other[index]) - 120;
  return start > 0 ? `…${text.slice(start)}` : text;
}

/** Cuts a failing script down for as long as it may, and tells what is left. */
export async function reportOf(seed, rounds, mismatch, play, budgetMs) {
  let last = mismatch;
  const failsAlike = async (smaller) => {
    if (!smaller.every(isWhole)) return false;
    // A script that has lost too much cannot be played at all.
    const found = await play(smaller).catch(() => undefined);
    if (found?.kind === mismatch.kind) last = found;
    return found?.kind === mismatch.kind;
  };
  const failing = rounds.slice(0, mismatch.round + 1);
  const quicker = withoutQuestions(failing, mismatch.call);
  const least = await shrink((await failsAlike(quicker)) ? quicker : failing, failsAlike, budgetMs);
  const lines = least.flatMap(({ now, by, calls }) => [
    `${now.toISOString()} ${by}`,
    ...calls.map((call) => `  ${JSON.stringify(call)}`),
  ]);
  return [
    `STATBOOK_MODEL_SEED=${seed} runs this again, and cuts it down further.`,
    ...(lines.length > 80 ? ['…', ...lines.slice(-20)] : lines),
    `for ${JSON.stringify(last.call)}`,
    `got ${fromDifference(last.got, last.wanted)}`,
    `not ${fromDifference(last.wanted, last.got)}`,
  ].join('\n');
}
