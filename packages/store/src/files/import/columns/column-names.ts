// What a header says of its numbers. These are guesses, and each one that is taken gets a note.

/** `last` is for what makes no sense summed. The others need the values to agree. */
export type NameHint =
  | 'last'
  | 'lastIfWhole'
  | 'lastIfYears'
  | 'lastIfFractions'
  | 'lastIfTimes'
  | 'index'
  | 'indexIfSerial'
  | 'id'
  | 'record'
  | 'level';

/** Each is tried on the header's words, in lower case with a space between.  */
const HINTS: readonly (readonly [NameHint, RegExp])[] = [
  [
    'last',
    /^(?:year|yr|season|month|week|round|day|date|born|dob|height|ht|pos|seed|tier|quarter)(?: id| no| num| number)?$/,
  ],
  [
    'last',
    /%|\b(?:pct|perc|percent|percentage|percentile|avg|ave|average|mean|median|ratio|per|accuracy|efficiency)\b|pct$|\/(?:yr|gm|game|match|min)$/,
  ],
  [
    'last',
    /(?:^| )(?:age|rank|ranking|rk|position|placement|place|rating|elo|mmr|share|\w?rtg|\w?bpm|(?:win|hit|kill|pick|ban|success)?rate)$/,
  ],
  ['last', /^(?:age|rank) (?:at|in|on|of|by) |^(?:lat|latitude|lon|longitude)$/],
  ['index', /^(?:column \d+|unnamed \d+|index|idx|row|row (?:num|number|names?)|rownum|rownames|s no|sl no)$/],
  // Otherwise the number on a shirt, or cricket's not outs.
  ['indexIfSerial', /^(?:#|no|nr)$/],
  [
    'id',
    /(?:^| )(?:id|uuid|guid|zip|zipcode|postcode|discriminator)$|^id |^(?!.*(?:paid|raid|valid|oid|grid|quid|fluid|druid|solid|rapid|acid|brid|mid|kid)$)(?:\w{3,}|u)id$/,
  ],
  [
    'lastIfWhole',
    /^(?:#|no|nr|grid|lap|inning|over|ball|jersey|(?:(?:car|shirt|jersey|squad|uniform) )?number|(?:position|batting) ?order)$/,
  ],
  ['lastIfYears', /\b(?:year|yr|season|from|to|since|debut|draft|founded|birth)\b/],
  [
    'lastIfFractions',
    /[^+]\/[^-]|\b(?:[a-z]{1,2}pg|era|whip|obp|slg|ops|ba|kd|kda|kdr|adr|sr|econ|economy|gaa|cpi|gpa|k d|acs|pace|p 90|[a-z]+90)\b/,
  ],
  [
    'lastIfTimes',
    /\b(?:last|at|time|timestamp|ts|date|created|updated|joined|seen|expires|until|cooldown|daily|weekly|claimed|played)\b/,
  ],
  [
    'record',
    /\b(?:best|highest|lowest|high|highscore|hiscore|max|maximum|min(?= )|minimum|longest|lng|fastest|peak|record|pb|top|hs|\wmax)\b/,
  ],
  ['level', /(?:^| )(?:level|lvl|prestige|streak|overall)$/],
];
const VALUES = /^(?:(?:\w+ )?(?:value|values|val)|amount|count|n|number|quantity|qty|total|result|measurement)$/;
const CLOCK = /\b(?:start|starts|kickoff|kick off|begin|end|at|clock|hour|local|utc|gmt|et)\b/;

function wordsOf(header: string): string {
  return header
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[^\p{L}\p{N}%#/+-]+|(?<=\p{L})-(?=\p{L})/gu, ' ')
    .trim()
    .toLowerCase();
}

/** Every hint that a header gives, the strongest first. Of a nested key, only the last part has to fit whole. */
export function hintsOf(header: string): NameHint[] {
  const forms = [header, header.split('.').findLast((part) => /\p{L}{2}/u.test(part)) ?? header].map(wordsOf);
  return HINTS.filter(([, pattern]) => forms.some((words) => pattern.test(words))).map(([hint]) => hint);
}

/** For where the values are not known yet. */
export const isLikelySum = (header: string): boolean =>
  !hintsOf(header).some((hint) => ['last', 'lastIfWhole', 'lastIfFractions', 'index', 'id'].includes(hint));

/** Whether a header says only that its column holds values, as that of a long table does. */
export const isValuesName = (header: string): boolean => VALUES.test(wordsOf(header));

/** Whether `19:30` under this header is a time of day, given the header before it. */
export function isClockName(header: string, before = ''): boolean {
  return CLOCK.test(wordsOf(header)) || (wordsOf(header) === 'time' && /\b(?:date|day)$/.test(wordsOf(before)));
}
