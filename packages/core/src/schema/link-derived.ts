import type { Field } from '../model/field.js';
import type { Names } from '../model/names.js';
import { withoutNoise } from '../model/units.js';
import { checkLimit, LIMITS } from '../validation/limits.js';
import { listNames, show, suggest } from '../validation/messages.js';
import type { Faults } from './faults.js';

type Report = (fault: string) => void;

function findSibling(fields: Names<Field>, option: string, name: string, report: Report): Field | undefined {
  const sibling = fields.find(name);
  if (sibling === undefined)
    report(`"${option}" names ${show(name)}, which is not in this group. ${suggest(name, fields.declared.keys())}`);
  return sibling;
}

function nounOf({ options, isTime }: Field): string | undefined {
  if (options.ratio !== undefined) return 'a ratio itself';
  if (options.streak !== undefined) return 'a streak';
  if (options.levels !== undefined) return 'a level';
  return isTime ? 'a time' : undefined;
}

function linkRatio(ratio: Field, fields: Names<Field>, report: Report): void {
  const [numerator, denominator] = (ratio.options.ratio ?? []).map((name) => {
    const part = findSibling(fields, 'ratio', name, report);
    const noun = part && nounOf(part);
    if (noun === undefined) return part;
    report(`"ratio" names ${show(name)}, which is ${noun}.`);
    return undefined;
  });
  if (numerator === undefined || denominator === undefined) return;
  const shared = numerator.periods.filter((unit) => denominator.periods.includes(unit));
  for (const unit of ratio.periods) {
    if (!shared.includes(unit)) report(`a ratio has the period "${unit}" only if both of its parts do.`);
  }
  ratio.ratio = [numerator, denominator];
  ratio.periods = shared;
  const kept = shared.map(
    (unit) => [unit, Math.min(numerator.keep?.[unit] ?? Infinity, denominator.keep?.[unit] ?? Infinity)] as const,
  );
  ratio.keep = Object.fromEntries(kept.filter(([, count]) => count < Infinity));
}

function linkStreak(field: Field, fields: Names<Field>, report: Report): void {
  const { streak, ratio } = field.options;
  const of = streak && ratio === undefined ? findSibling(fields, 'of', streak.of, report) : undefined;
  if (streak === undefined || of === undefined) return;
  const { every, atLeast, best = false } = streak;
  if (of.isFlag || of.isTime || (of.isDerived && of.options.ratio === undefined))
    return report(`"of" names ${show(of.name)}, which is ${nounOf(of) ?? 'a flag'} and has no periods to count.`);
  if (!of.periods.includes(every)) {
    const owners = listNames((of.ratio ?? [of]).map(({ name }) => name));
    return report(
      `"every" is "${every}", which is not a period of ${show(of.name)}. Add it to the "periods" of ${owners}.`,
    );
  }
  field.streak = { of, every, atLeast: atLeast && withoutNoise(of, atLeast), isBest: best };
  // A late event in the oldest period that is kept can still join the run that ended just before it.
  const kept = of.keep?.[every];
  if (kept !== undefined && !best) field.keep = { [every]: kept + 1 };
}

function checkThresholds(thresholds: readonly number[], report: Report): void {
  checkLimit(thresholds.length, LIMITS.thresholds, 'thresholds of a level');
  if (thresholds.length === 0) report('"thresholds" needs at least one number.');
  const fall = thresholds.findIndex((threshold, index) => threshold <= (thresholds[index - 1] ?? -Infinity));
  if (fall < 0) return;
  report(
    `"thresholds" must rise, but ${thresholds[fall]} follows ${thresholds[fall - 1]}. Give the total that each level needs, not the step to it.`,
  );
}

function linkLevels(field: Field, fields: Names<Field>, report: Report): void {
  const { levels, ratio, streak } = field.options;
  const of = levels && !(ratio ?? streak) ? findSibling(fields, 'of', levels.of, report) : undefined;
  if (levels === undefined || of === undefined) return;
  if (of.isFlag || of.isTime)
    return report(`"of" names ${show(of.name)}, which is ${nounOf(of) ?? 'a flag'}, not an amount.`);
  const thresholds = levels.thresholds.map((threshold) => withoutNoise(of, threshold));
  checkThresholds(thresholds, report);
  const chain = [field];
  for (let next: Field | undefined = of; next !== undefined; next = next.levels?.of) {
    chain.push(next);
    if (next !== field) continue;
    return report(
      `the levels form a cycle: ${chain.map(({ name }) => show(name)).join(' of ')}. Let one follow a counter.`,
    );
  }
  checkLimit(chain.length - 1, LIMITS.nesting, 'levels that follow each other');
  field.levels = { of, thresholds };
}

/** Links the ratios, streaks and levels of a group to the fields that they follow from. */
export function linkDerived(fields: Names<Field>, place: string, faults: Faults): void {
  // A streak may count the periods of a ratio, so those come first.
  for (const link of [linkRatio, linkStreak, linkLevels]) {
    for (const [name, field] of fields.declared)
      if (field.isDerived) link(field, fields, faults.at(`${place}.${name}`));
  }
  for (const field of fields.declared.values()) for (const source of field.sources) source.dependants.push(field);
}
