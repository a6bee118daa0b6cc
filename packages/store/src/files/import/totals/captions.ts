import type { Row } from '../../table/table.js';
import type { Binding } from '../columns/binding.js';

/** A cell that names its row as a total or a mean. Only the numbers can tell whether it is one. */
export interface Caption {
  readonly text: string;
  /** Its header, or `id` for the key of a keyed file. */
  readonly column: string;
  /** A club may well have a `code`, and a category may be `vague`. A `statistic`, such as a median, is not checked. */
  readonly kind: 'total' | 'mean' | 'code' | 'vague' | 'statistic';
  /** Whether it stands where the subject's name would: as the id or label, or as the first cell. */
  readonly place: 'name' | 'first' | 'activity' | 'other';
  /** The subject that it names as well, as "North Total" and "North (8 Yrs)" do in place of an id. */
  readonly owner?: string | undefined;
  /** An export keeps every row, so a total that someone has added to it can only be pointed out. */
  readonly isExported?: boolean;
}

const TOTAL =
  '(?:sub-? ?)?total[est]?|totaal|totaux|totales|sum|summe|gesamt|gesamtsumme|razem|итого|всего|合計|合计|总计|小計|小计';
const MEAN = 'averages?|avg|mean|durchschnitt|mittelwert|moyenne|promedio|gemiddelde|平均';
// Not "Max" or "Min", which are people.
const STATISTIC = 'median|maximum|minimum|count|std ?dev|stdev|standard deviation';
const WORDS = String.raw`(?:\S+ ){0,3}`;
const SPAN = String.raw`\d+ (?:yrs?|years?|seasons?|teams|clubs)`;
const OWNER = new RegExp(String.raw`^(.+) (?:totals?|\(${SPAN}\))$`, 'i');
const KINDS: readonly (readonly [Caption['kind'], RegExp])[] = [
  ['code', /^(?:TOT|[2-9]TM)$/i],
  ['total', new RegExp(`^(?:${WORDS}(?:${TOTAL})|(?:grand )?totals?[ :(].*|sum of .+|_+totals?_+)[.:]?$`, 'iu')],
  ['mean', new RegExp(String.raw`^${WORDS}(?:${MEAN})[.:]?(?: (?:per |of |for |\().*)?$`, 'iu')],
  ['vague', /^(?:all|overall|combined|career)(?:[ _](?:\S+s|\(.*))?:?$/i],
  ['vague', /^(?:lifetime|all[ _-]?time|ytd|global|both|\(all\)):?$/i],
  ['vague', new RegExp(String.raw`^(?:${SPAN}|.+ \(${SPAN}\))$`, 'i')],
  ['statistic', new RegExp(`^(?:${STATISTIC}):?$`, 'i')],
];
/** Far quicker than the patterns, and true of every text that one of them fits. */
const HINT = new RegExp(
  `tot|\\dTM|all|combined|career|lifetime|ytd|global|both|${SPAN}|${TOTAL}|${MEAN}|${STATISTIC}`,
  'i',
);
const MAX_LENGTH = 48;

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

function kindOf(cell: unknown): Caption['kind'] | undefined {
  if (typeof cell !== 'string' || cell.length < 2 || cell.length > MAX_LENGTH) return undefined;
  if (isDigit(cell.charCodeAt(cell.length - 1)) && isDigit(cell.charCodeAt(0))) return undefined;
  return HINT.test(cell) ? KINDS.find(([, pattern]) => pattern.test(cell))?.[0] : undefined;
}

export const mayHaveCaption = ({ id, cells }: Row): boolean =>
  kindOf(id) !== undefined || cells.some((cell) => kindOf(cell) !== undefined);

/** Whether a caption is one word, and so is no "Opponent Total". */
export const isBare = ({ text }: Caption): boolean => !text.replace(/^grand /i, '').includes(' ');

function captionOfExport({ cells: [id] }: Row): Caption | undefined {
  const kind = kindOf(id);
  if (kind !== 'total' && kind !== 'mean') return undefined;
  return { text: id as string, column: 'id', kind, place: 'name', isExported: true };
}

/** @param isDeclared Whether the schema has an activity of some name, which makes that a value like any other. */
export function captionOf(row: Row, binding: Binding, isDeclared: (activity: string) => boolean): Caption | undefined {
  const { roles, columns, isExport } = binding;
  if (row.fault !== undefined) return undefined;
  if (isExport) return captionOfExport(row);
  const keyKind = roles.id === undefined ? kindOf(row.id) : undefined;
  if (keyKind !== undefined) return { text: row.id ?? '', column: 'id', kind: keyKind, place: 'name' };
  const names = [roles.id, roles.label].filter((index) => index !== undefined);
  for (const index of [...names, ...row.cells.keys()]) {
    const [text, kind] = [row.cells[index] as string, kindOf(row.cells[index])];
    if (kind === undefined || index === roles.namesFrom || (index === roles.activity && isDeclared(text))) continue;
    if (kind === 'statistic' && !names.includes(index)) continue;
    const isFirst = row.cells.slice(0, index).every((cell) => cell === '' || cell === null);
    const place = names.includes(index) ? 'name' : index === roles.activity ? 'activity' : isFirst ? 'first' : 'other';
    return {
      text,
      column: columns[index] ?? '',
      kind,
      place,
      owner: index === roles.id ? OWNER.exec(text)?.[1] : undefined,
    };
  }
  return undefined;
}
