// A spreadsheet runs text that starts with = + - or @, and readers drop outer spaces. A leading ' keeps both as text.
const NEEDS_GUARD = /^'*[=+\-@\s]|\s$/;

export function needsGuard(text: string): boolean {
  return NEEDS_GUARD.test(text);
}

export function guard(text: string): string {
  return needsGuard(text) ? `'${text}` : text;
}

/** A CSV cell without its guard, or else without its outer spaces. */
export function unguard(text: string): string {
  return text.startsWith("'") && needsGuard(text.slice(1)) ? text.slice(1) : text.trim();
}
