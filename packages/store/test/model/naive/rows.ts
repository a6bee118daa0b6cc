import { get, placeAsked } from '../../../../core/test/naive/read.js';

/**
 * Gives a function that adds the values of some paths to a row. A wrong path is refused at once.
 * They are a list until `keyedAsGiven`, since an answer's names are changed to the program's own, and these are not.
 */
export function valuesAdder({ book, type, nowMs }, paths) {
  for (const path of paths ?? []) placeAsked(book.layouts[type], path, nowMs);
  return (row) => ({ ...row, values: paths?.map((path) => get(book.subject(type, row.id).record, path, nowMs)) });
}

/** The answer to a call, with the values of its rows under the paths as the call gave them. */
export function keyedAsGiven({ name, args = [] }, answer) {
  if (!['top', 'around', 'list'].includes(name)) return answer;
  const keyed = (values) => Object.fromEntries(values.map((value, index) => [args.at(-1).with[index], value]));
  return answer.map((row) => ({ ...row, values: row.values && keyed(row.values) }));
}
