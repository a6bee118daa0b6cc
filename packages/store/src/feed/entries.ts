// What a commit tells other processes, as JSON. It is short-lived, but processes of different releases share it.

/** Units before and after, null where unwritten. The scale lets a reader whose schema has moved on still read them. */
export type FeedWrite = [
  field: number,
  member: string,
  period: string,
  before: number | null,
  after: number | null,
  scale: number,
];

/** `create` is the first change of a subject that did not exist. */
export type SubjectEntry = [
  kind: 'create' | 'change' | 'delete',
  type: number,
  subject: string,
  atMs: number,
  writes: FeedWrite[],
  /** The clock's time, where it is not `atMs`. Streaks are read by it. */
  nowMs?: number,
];

export type FeedEntry =
  | SubjectEntry
  | [kind: 'schema']
  /** Too much changed to list. */
  | [kind: 'gap'];

/** A damaged row is a gap, so that it stops no watcher and no ranking. */
export function readEntries(commit: string): FeedEntry[] {
  try {
    return JSON.parse(commit) as FeedEntry[];
  } catch {
    return [['gap']];
  }
}
