import type { Field } from '../model/field.js';
import { toUnits } from '../model/units.js';
import { PERIOD_UNITS } from '../periods/period.js';
import type { CounterOptions } from '../types/schema.js';
import { show } from '../validation/messages.js';
import type { Faults } from './faults.js';

type Option = keyof CounterOptions;

const FOR_PEOPLE: Option[] = ['label', 'description', 'unit', 'was'];
const RATIO_OPTIONS: Option[] = ['ratio', 'decimals', 'periods', 'ranked', ...FOR_PEOPLE];
const FLAG_OPTIONS: Option[] = ['type', 'once', 'ranked', 'history', ...FOR_PEOPLE];

/** Notes options of a counter or property that are each well formed but make no sense together. */
export function checkOptions(field: Field, place: string, faults: Faults): void {
  const { options } = field;
  const report = faults.at(place);
  if (options.ratio !== undefined || field.isFlag) {
    const [noun, allowed] = options.ratio === undefined ? ['flag', FLAG_OPTIONS] : ['ratio', RATIO_OPTIONS];
    for (const name of Object.keys(options) as Option[]) {
      if (!allowed.includes(name)) report(`a ${noun} takes no ${show(name)}.`);
    }
    if (field.isFlag && field.kind === 'counter')
      report('type "flag" is for matrix properties. Declare this one in a group of flags.');
    return;
  }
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
  }
}
