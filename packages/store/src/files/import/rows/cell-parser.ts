import { StatbookError } from '@statbook/core';
import type { Calendar } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { badCell } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadOptions } from '../../options/types.js';
import { type FileCell, isZero, showCell, textOf } from '../../table/cell.js';
import { type DateFormat, type DateOrder, readDateFormat } from '../../table/date-format.js';
import { isBareNumber, timesOf } from '../../table/dates.js';
import { type Mark, provenMark, type Readings, readingsOf } from '../../table/numbers.js';
import { placeOf, type Row, type Table } from '../../table/table.js';
import { Numeral } from '../../text/json-value.js';

/** A cell has two readings. Once the whole file has been read, that refuses the import: the row is not a bad one. */
export class AmbiguousCellError extends Error {}

/** A cell that has only one reading, and so shows how its column is written. */
interface Evidence<T> {
  readonly shows: T;
  readonly place: string;
}

const MARK_NAMES = { '.': 'point', ',': 'comma' };
const ORDER_NAMES = { dmy: 'day', mdy: 'month', ymd: 'year' };
const GROUP_DIGITS = 3;
const END_OF_1970_MS = Date.UTC(1971, 0);
/** As many digits as the Unix seconds or milliseconds of recent decades have. */
const UNIX_TIME = /^-?(?:\d{9,10}|\d{12,13})(?:\.\d+)?$/;

function dateFormatOf(options: ReadOptions): DateFormat | undefined {
  const { dateFormat } = options;
  if (dateFormat === undefined) return undefined;
  const format = readDateFormat(dateFormat);
  if (format !== undefined) return format;
  const wanted = 'dmy, mdy, ymd, a pattern like DD/MM/YYYY, unix, unix-ms or excel';
  const rule = 'A pattern must show one day, one month and one year, in one of those three orders.';
  throw new StatbookError(
    'USAGE',
    `${optionName(options, 'dateFormat')} takes ${wanted}, got ${show(dateFormat)}. ${rule}`,
  );
}

/** The number in a column of times, which a spreadsheet may have given separators. */
function numberIn(text: string): string | undefined {
  if (isBareNumber(text)) return text;
  if (!/^[\d\s.,']+$/.test(text)) return undefined;
  const readings = readingsOf(text);
  const mark = provenMark(readings);
  return readings['.'] === readings[','] ? readings['.'] : mark && readings[mark];
}

/** How one file writes its numbers and dates, learnt from the cells that leave no doubt. */
export class CellParser {
  hasSeenAllRows = false;
  readonly #table: Table;
  readonly #calendar: Calendar;
  readonly #options: ReadOptions;
  readonly #dateFormat: DateFormat | undefined;
  readonly #marks = new Map<string, Evidence<Mark>>();
  #order: Evidence<DateOrder> | undefined;

  constructor(table: Table, calendar: Calendar, options: ReadOptions) {
    this.#table = table;
    this.#calendar = calendar;
    this.#options = options;
    this.#dateFormat = dateFormatOf(options);
  }

  /** Takes note of what a cell proves about its column, and gives its readings. */
  learnNumber(text: string, column: string, row: Row): Readings {
    const readings = readingsOf(text);
    const shows = provenMark(readings);
    if (shows !== undefined && !this.#marks.has(column))
      this.#marks.set(column, { shows, place: `${show(text)} on ${placeOf(this.#table, row)}` });
    return readings;
  }

  learnTime(cell: FileCell, row: Row): ReturnType<typeof timesOf> {
    const times = timesOf(textOf(cell), this.#calendar, this.#dateFormat);
    const shows = times.length === 1 ? times[0]?.order : undefined;
    if (shows !== undefined) this.#order ??= { shows, place: `${showCell(cell)} on ${placeOf(this.#table, row)}` };
    return times;
  }

  /**
   * A cell as a JSON-style number.
   *
   * @param decimals How many places its field holds, if that is known.
   */
  numberOf(cell: FileCell, column: string, row: Row, decimals: number | undefined): string {
    if (cell instanceof Numeral) return cell.text;
    const readings = typeof cell === 'string' ? this.learnNumber(cell, column, row) : undefined;
    const { '.': point, ',': comma } = readings ?? {};
    if (readings === undefined || (point === undefined && comma === undefined))
      throw badCell(`${showCell(cell)} is not a number.${this.#naHint(cell)}`);
    if (point !== undefined && point === comma) return point;

    const evidence = this.#marks.get(column);
    const options = this.#options;
    const mark = options.decimal ?? evidence?.shows ?? this.#likelyMark(textOf(cell), decimals);
    if (mark === undefined) {
      const wayOut = `Name the decimal mark with ${optionName(options, 'decimal', '.')} or ${optionName(options, 'decimal', ',')}.`;
      throw new AmbiguousCellError(
        `${showCell(cell)} could be ${point} or ${comma}, and nothing in the file settles it. ${wayOut}`,
      );
    }
    const number = readings[mark];
    if (number !== undefined) return number;
    const option = optionName(options, 'decimal');
    const witness =
      options.decimal === undefined ? `as ${evidence?.place} has. Mend one, or give ${option}` : `as ${option} says`;
    throw badCell(`${showCell(cell)} is not a number with a decimal ${MARK_NAMES[mark]}, ${witness}.`);
  }

  timeOf(cell: FileCell, row: Row): number {
    const times = this.learnTime(cell, row);
    const [first] = times;
    if (first === undefined) {
      const option = optionName(this.#options, 'dateFormat');
      const isGiven = this.#options.dateFormat !== undefined;
      const fault = isGiven ? `cannot be read as a date, even with ${option}` : 'is not a date';
      throw badCell(
        `${showCell(cell)} ${fault}. Write it like 2026-12-21${isGiven ? ' 18:30' : `, or give ${option}`}.`,
      );
    }
    const evidence = this.#order;
    if (evidence !== undefined && first.order !== undefined) {
      const time = times.find(({ order }) => order === evidence.shows);
      if (time !== undefined) return time.timeMs;
      throw new AmbiguousCellError(
        `${showCell(cell)} does not have the ${ORDER_NAMES[evidence.shows]} first, as ${evidence.place} has. Mend one, or give ${optionName(this.#options, 'dateFormat')}.`,
      );
    }
    if (times.every(({ timeMs }) => timeMs === first.timeMs)) return first.timeMs;
    const firsts = times.map(({ order = 'ymd' }) => `the ${ORDER_NAMES[order]}`).join(' or ');
    const wayOut = times.map(({ order }) => optionName(this.#options, 'dateFormat', order)).join(' or ');
    throw new AmbiguousCellError(
      `${showCell(cell)} could have ${firsts} first, and nothing in the file settles it. Give ${wayOut}.`,
    );
  }

  /** As `timeOf`, for the value of a time. One date format serves every column, so a Unix time need not fit it. */
  timeValueOf(cell: FileCell, row: Row): number {
    if (isZero(cell)) return 0;
    const text = numberIn(textOf(cell).trim());
    if (text === undefined) return this.timeOf(cell, row);
    const format = this.#dateFormat;
    const [time] = [
      ...timesOf(text, this.#calendar, format),
      ...(format !== undefined && UNIX_TIME.test(text) ? timesOf(text, this.#calendar) : []),
    ];
    const option = (kind: DateFormat['kind']): string => optionName(this.#options, 'dateFormat', kind);
    if (time === undefined && format === undefined)
      throw badCell(
        `${showCell(cell)} is not a date. Write it like 2026-12-21, or say what it counts with ${option('unix')} or ${option('unix-ms')}.`,
      );
    if (time === undefined) return this.timeOf(cell, row);
    if ((format?.kind === 'unix' || format?.kind === 'unix-ms') && time.timeMs >= 0 && time.timeMs < END_OF_1970_MS)
      throw badCell(
        `${showCell(cell)} would be in 1970 under ${option(format.kind)}, so it likely counts something else. Leave that option out, or write it like 1970-01-31.`,
      );
    return time.timeMs;
  }

  /** A short word among numbers, such as `DNP`, often means that there is none. */
  #naHint(cell: FileCell): string {
    return typeof cell === 'string' && /^\D{1,24}$/.test(cell)
      ? ` ${optionName(this.#options, 'na', [cell])} reads it as empty.`
      : '';
  }

  /** For `1,234` or `1.234` in a column with no proof of its own: the other columns, then the delimiter and the field. */
  #likelyMark(text: string, decimals: number | undefined): Mark | undefined {
    if (!this.hasSeenAllRows) return undefined;
    const [proven, second] = new Set(Array.from(this.#marks.values(), ({ shows }) => shows));
    if (proven !== undefined && second === undefined) return proven;
    const { delimiter } = this.#table;
    // Semicolons come of a decimal comma.
    const usual = delimiter === ';' ? ',' : '.';
    const isTooFine = decimals !== undefined && decimals < GROUP_DIGITS;
    if (!text.normalize('NFKC').includes(usual)) return isTooFine ? usual : undefined;
    return delimiter === ',' || (usual === '.' && !isTooFine) ? '.' : undefined;
  }
}
