// Doubts that matter only if a subject has several rows, which is not known until all are read.
import { show } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import { hintsOf } from '../columns/column-names.js';
import type { Choice } from './choose.js';
import type { Column } from './profile.js';

/** Where no more of the rows repeat an id, the table is likely meant to have one for each subject. */
const FEW_REPEATS = 0.06;

const mayBeNoCount = ({ header, profile }: Column): boolean =>
  (profile.hasFractions && !profile.forms.has('duration')) || hintsOf(header).includes('level');

function noteDoubtfulSums(choices: readonly Choice[], options: ImportOptions): string[] {
  const headers = choices
    .filter(({ as, rule, reason }) => as === 'counter' && rule === undefined && reason === undefined)
    .filter(({ column }) => !column.isDeclared && !column.isAsked && mayBeNoCount(column))
    .map(({ column }) => column.header);
  const [first] = headers;
  if (first === undefined) return [];
  const rule = optionName(options, 'rule', { [first]: 'last' });
  return [
    `Summed what may be a rate or a level: ${headers.map(show).join(', ')}. To choose, give ${rule}, or max or min.`,
  ];
}

function noteOrder(choices: readonly Choice[]): string[] {
  const falling = choices.find(
    ({ rule, column }) => rule === 'last' && column.profile.isFalling && hintsOf(column.header).includes('lastIfYears'),
  );
  if (falling === undefined) return [];
  return [
    `${show(falling.column.header)} runs backwards, so the rule last keeps each subject's oldest row. Sort the file oldest first to keep the newest.`,
  ];
}

/** @param repeats How many of the rows name a subject that an earlier one has named. */
export function foldNotes(choices: readonly Choice[], options: ImportOptions, rows: number, repeats: number): string[] {
  if (repeats === 0) return [];
  const few = `Few rows repeat an id (${repeats} of ${rows}), and each was added to that subject. If they are namesakes, give another ${optionName(options, 'id')}.`;
  return [
    ...noteDoubtfulSums(choices, options),
    ...noteOrder(choices),
    ...(repeats <= FEW_REPEATS * rows ? [few] : []),
  ];
}
