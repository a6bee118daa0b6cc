import { show } from '@statbook/core/internal/validation';

const FLAGS = Symbol('names options as flags');

/** Spread into the options of a call, this makes its messages name the command line's flags. No program can give it. */
export const NAME_AS_FLAGS = { [FLAGS]: true } as const;

type Value = string | Readonly<Record<string, string>>;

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
  const word = typeof value === 'string' ? value : Object.entries(value).flat().join('=');
  return `${flag} ${asWord(word)}`;
}

function asProperty(name: string, value: Value | undefined): string {
  if (value === undefined) return `\`${name}\``;
  const code = typeof value === 'string' ? show(value) : `{ ${Object.entries(value).flat().map(show).join(': ')} }`;
  return `\`${name}: ${code}\``;
}

/**
 * An option as the caller would write it, for a message: `dateFormat: "dmy"`, or the command line's flag.
 *
 * @param options Those of the call, or a spread copy of them.
 * @param value A value to show with it. For an object such as `map`, one entry.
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
