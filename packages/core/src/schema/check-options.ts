import type { Field } from '../model/field.js';
import { toUnits } from '../model/units.js';
import { isUtcUnit, PERIOD_UNITS } from '../periods/period.js';
import type { CounterOptions } from '../types/schema.js';
import { show } from '../validation/messages.js';
import type { Faults } from './faults.js';

type Option = keyof CounterOptions;

const FOR_PEOPLE: Option[] = ['label', 'description', 'unit', 'was'];
/** The kinds of value that take only some options. */
const OPTIONS_OF_KIND = {
  ratio: ['ratio', 'whenZero', 'decimals', 'periods', 'ranked', ...FOR_PEOPLE],
  streak: ['streak', 'ranked', ...FOR_PEOPLE],
  level: ['levels', 'initial', 'ranked', ...FOR_PEOPLE],
  flag: ['type', 'once', 'unlock', 'ranked', 'history', ...FOR_PEOPLE],
} satisfies Record<string, Option[]>;

function kindOf({ options, isFlag }: Field): keyof typeof OPTIONS_OF_KIND | undefined {
  if (options.ratio !== undefined) return 'ratio';
  if (options.streak !== undefined) return 'streak';
  if (options.levels !== undefined) return 'level';
  return isFlag ? 'flag' : undefined;
}

function checkTime({ options }: Field, report: (fault: string) => void): void {
  if (options.rule === 'sum') report('times cannot be added up. Give it the rule "last", "max" or "min".');
  for (const name of ['decimals', 'periods'] as const) {
    if (options[name] !== undefined) report(`a time takes no ${show(name)}.`);
  }
}

/** Notes options of a counter or property that are each well formed but make no sense together. */
export function checkOptions(field: Field, place: string, faults: Faults): void {
  const { options } = field;
  const report = faults.at(place);
  const kind = kindOf(field);
  if (kind !== undefined) {
    const allowed: Option[] = OPTIONS_OF_KIND[kind];
    for (const name of Object.keys(options) as Option[]) {
      if (!allowed.includes(name)) report(`a ${kind} takes no ${show(name)}.`);
    }
    if (kind === 'level') faults.attempt(place, () => toUnits(field, options.initial ?? 0, 'initial'));
    if (field.isFlag && field.kind === 'counter')
      report('type "flag" is for matrix properties. Declare this one in a group of flags.');
    return;
  }
  if (options.whenZero !== undefined) report('"whenZero" is for a ratio.');
  if (options.unlock !== undefined) report('"unlock" is for a flag. In a matrix, add type: "flag".');
  if (field.isTime) checkTime(field, report);
  if (!field.isExact && options.decimals !== undefined) report('a float takes no "decimals".');
  for (const name of ['initial', 'min', 'max', 'maxChange'] as const) {
    if (options[name] !== undefined) faults.attempt(place, () => toUnits(field, options[name], name));
  }
  if (field.min > field.max) report(`"min" (${options.min}) is above "max" (${options.max}).`);
  else if (options.initial !== undefined && (field.initial < field.min || field.initial > field.max)) {
    report(`"initial" (${options.initial}) lies outside "min" and "max".`);
  }
  if (options.clamp === true && options.min === undefined && options.max === undefined)
    report('"clamp" needs a "min" or a "max".');
  for (const unit of PERIOD_UNITS) {
    if (options.keep?.[unit] !== undefined && !field.periods.includes(unit))
      report(`"keep" names "${unit}", which is not in "periods".`);
    if (isUtcUnit(unit) && field.periods.includes(unit) && options.keep?.[unit] === undefined)
      report(
        `the period "${unit}" needs a "keep", or it would grow without end. Add keep: { ${unit}: ${unit === 'hour' ? 48 : 60} }.`,
      );
  }
}
