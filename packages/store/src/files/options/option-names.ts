const FLAGS = Symbol('names options as flags');

/** Spread into the options of a call, this makes its messages name the command line's flags. No program can give it. */
export const NAME_AS_FLAGS = { [FLAGS]: true } as const;

type Value = string | readonly string[] | Readonly<Record<string, string | readonly string[]>>;

const isList = (value: Value): value is readonly string[] => Array.isArray(value);

/** Far longer than a message's other quotes, since an option is there to be pasted. */
const MAX_VALUE_LENGTH = 2000;

const quote = (text: string): string =>
  JSON.stringify(text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text);

/** As a shell takes it. Within double quotes it would expand some characters. */
function asWord(text: string): string {
  if (/^\w+$/.test(text)) return text;
  return /[$`!\\]/.test(text)
    ? `'${quote(text)
        .slice(1, -1)
        .replace(/\\(["\\])/g, '$1')
        .replaceAll("'", `'\\''`)}'`
    : quote(text);
}

function asFlag(name: string, value: Value | undefined): string {
  // eslint-disable-next-line no-restricted-syntax -- this is the one place that spells a flag
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === undefined) return flag;
  if (name === 'columns' && typeof value !== 'string' && isList(value)) return `${flag} ${asWord(value.join())}`;
  const words =
    typeof value === 'string'
      ? [value]
      : isList(value)
        ? value
        : Object.entries(value).flatMap(([key, texts]) => [texts].flat().map((text) => `${key}=${text}`));
  return words.map((word) => `${flag} ${asWord(word)}`).join(' ');
}

function asLiteral(value: Value): string {
  if (typeof value === 'string') return quote(value);
  if (isList(value)) return `[${value.map(quote).join(', ')}]`;
  const pairs = Object.entries(value).map(([key, texts]) => `${quote(key)}: ${asLiteral(texts)}`);
  return `{ ${pairs.join(', ')} }`;
}

function asProperty(name: string, value: Value | undefined): string {
  if (value === undefined) return `\`${name}\``;
  return `\`${name}: ${asLiteral(value)}\``;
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
