// Control characters can drive a terminal, and the marks that override direction can reorder a whole row.
// eslint-disable-next-line no-control-regex -- finding them is the point
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function escape(character: string): string {
  return SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A user's text on one line, with what a terminal would obey spelled out as in JSON. */
export function safe(text: string): string {
  return text.replace(UNSAFE, escape);
}

/** As `safe`, but keeps line breaks. */
export function safeLines(text: string): string {
  return text.split('\n').map(safe).join('\n');
}

/** JSON that is as harmless on a terminal, and parses back to the same value. */
export function safeJson(value: unknown, indent?: number): string {
  return safeLines(JSON.stringify(value ?? null, undefined, indent));
}
