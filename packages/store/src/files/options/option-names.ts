import { show } from '@statbook/core/internal/validation';

const FLAGS = Symbol('names options as flags');

/** Spread into the options of a call, this makes its messages name the command line's flags. No program can give it. */
export const NAME_AS_FLAGS = { [FLAGS]: true } as const;

type Value = string | readonly string[] | Readonly<Record<string, string>>;

const isList = (value: Value): value is readonly string[] => Array.isArray(value);

/** As a shell takes it. Within double quotes it would expand some characters. */
function asWord(text: string): string {
  if (/^\w+$/.test(text)) return text;
  return /[$`!\\]/.test(text)
    ? `'${show(text)
        .slice(1, -1)
        .replace(/\\(["\\])/g, '$1')
        .replaceAll("'", `'\\''`)}'`
    : show(text);
}

function asFlag(name: string, value: Value | undefined): string {
  // eslint-disable-next-line no-restricted-syntax -- this is the one place that spells a flag
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === undefined) return flag;
  const words =
    typeof value === 'string' ? [value] : isList(value) ? value : Object.entries(value).map((pair) => pair.join('='));
  return words.map((word) => `${flag} ${asWord(word)}`).join(' ');
}

function asProperty(name: string, value: Value | undefined): string {
  if (value === undefined) return `\`${name}\``;
  if (typeof value === 'string') return `\`${name}: ${show(value)}\``;
  const pairs = Object.entries(value).map((pair) => pair.map(show).join(': '));
  return `\`${name}: ${isList(value) ? `[${value.map(show).join(', ')}]` : `{ ${pairs.join(', ')} }`}\``;
}

/**
 * An option as the caller would write it, for a message: `dateFormat: "dmy"`, or the command line's flag.
 *
 * @param options Those of the call, or a spread copy of them.
 * @param value A value to show with it.  A list or an object makes a flag repeat.
 */
export function optionName<Options extends object>(
  options: Options,
  name: keyof Options & string,
  value?: Value,
): string {
  return FLAGS in options ? asFlag(name, value) : asProperty(name, value);
}

/** Checked options, which name themselves as the given ones do. */
export function withSameOptionNames<Options extends object>(given: unknown, checked: Options): Options {
  return typeof given === 'object' && given !== null && FLAGS in given ? { ...checked, ...NAME_AS_FLAGS } : checked;
}
