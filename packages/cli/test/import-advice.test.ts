// Each case imports a file, takes the options that a refusal or a note spells out, and imports it again with them.
import { expect, test } from 'vitest';
import { splitWords } from '../src/shell/words.js';
import { sandbox } from './cli.js';

const OPTION = String.raw`--[a-z-]+(?: (?:"(?:\\.|[^"])*"|'[^']*'|(?<=(?:-from|table|skip|na|label) )\w+))?`;
const ADVICE = new RegExp(`${OPTION}(?: ${OPTION})*`, 'g');

/** What the book holds after following the nth piece of advice that can be pasted as it stands. */
async function afterAdvice(content: string, nth: number, given = '--infer') {
  const { cli, text, file } = sandbox();
  const words = ['import', 'player', file('data', content), ...splitWords(given).words];
  const { stderr } = await cli([...words, '--dry-run']);
  const advice = stderr.match(ADVICE)?.filter((options) => options.includes(' ') || options === '--keep-totals')[nth];
  expect(advice, stderr).toBeDefined();
  await text([...words, ...splitWords(advice ?? '').words]);
  const [header = '', ...rows] = (await text('export player -')).trimEnd().split(/\r?\n/);
  return [header.replace('id,label,', ''), ...rows.map((row) => row.replace(',,', ','))].join(' / ');
}

const LONG = 'id,stat,value\na,kills,3\na,laps,20\nb,kills,5\nb,laps,40\n';
const GUILDS = '{"111":{"501":{"xp":5}},"222":{"501":{"xp":4}}}';
const FIELDS = '{"xp_501":5,"xp_502":7,"coins_501":30}';
const ANSWER = '{"reply":{"total":2,"games":[{"id":"a","minutes":170},{"id":"b","minutes":30}]}}';

test.each([
  ['a long table', LONG, 0, 'stats.kills,stats.laps / a,3,20 / b,5,40'],
  ['a long table, read plainly', LONG, 1, 'stats.value / a,23 / b,45'],
  [
    'a long table of scores',
    LONG.replace('stat,value', 'objective,score'),
    0,
    'stats.kills,stats.laps / a,3,20 / b,5,40',
  ],
  ['an odd cell of two lines', 'id,pts,min\na,2,31\na,1,"10\n2"\nb,4,12\n', 0, 'stats.pts,stats.min / a,3,31 / b,4,12'],
  ['ids at two depths', GUILDS, 0, 'activities.111.xp,activities.222.xp / 501,5,4'],
  ['ids at two depths, read plainly', GUILDS, 1, 'stats.501.xp / 111,5 / 222,4'],
  [
    'ids further down',
    '{"111":{"users":{"900719925474099301":{"xp":5}}}}',
    0,
    'activities.111.xp / 900719925474099301,5',
  ],
  ['ids under each field', '{"xp":{"501":5},"coins":{"501":9}}', 0, 'stats.xp,stats.coins / 501,5,9'],
  ['keys with a field', FIELDS, 0, 'stats.xp,stats.coins / 501,5,30 / 502,7,'],
  ['keys with a field, read plainly', FIELDS, 1, 'stats.value / coins_501,30 / xp_501,5 / xp_502,7'],
  [
    'keys with a field and a guild',
    '{"xp_1_501":5,"coins_1_501":3}',
    0,
    'activities.1.xp,activities.1.coins / 501,5,3',
  ],
  [
    'keys with the user first',
    '{"daily_501":1,"xp_501_1":5,"xp_502_1":6,"coins_501_1":3}',
    0,
    'activities.1.xp,activities.1.coins / 501,5,3 / 502,6,',
  ],
  ['keys that end in a field', '{"501-xp":5,"501-coins":3}', 0, 'stats.xp,stats.coins / 501,5,3'],
  ['keys as Redis has them', '{"user:501:xp":5,"user:501:coins":3}', 0, 'stats.xp,stats.coins / 501,5,3'],
  ['rows within an answer', ANSWER, 0, 'stats.minutes / a,170 / b,30'],
  ['subjects beside settings', '{"version":2,"users":{"ada":{"xp":5},"bo":{"xp":7}}}', 0, 'stats.xp / ada,5 / bo,7'],
  ['a setting among subjects', '{"501":{"xp":5},"version":2}', 0, 'stats.xp / 501,5'],
  ['a total that does not add up', 'id,goals\na,3\nb,2\nOpponent Total,9\n', 0, 'stats.goals / a,3 / b,2'],
  ['a total added to an export', 'id,label,stats.xp\na,,3\nb,,2\nTotal,,5\n', 0, 'stats.xp / a,3 / b,2'],
  [
    'a long table of numbered names',
    LONG.replace('stat', 'stat_id').replaceAll('kills', '7').replaceAll('laps', '8'),
    0,
    'stats.7,stats.8 / a,3,20 / b,5,40',
  ],
  [
    'a list of keys that hold a field',
    '[{"id":"xp_1","value":5},{"id":"coins_1","value":7}]',
    0,
    'stats.xp,stats.coins / 1,5,7',
  ],
  [
    'such a list, read plainly',
    '[{"id":"xp_1","value":5},{"id":"coins_1","value":7}]',
    1,
    'stats.value / coins_1,7 / xp_1,5',
  ],
  ['two settings among subjects', '{"501":{"xp":5},"version":2,"theme":0}', 0, 'stats.xp / 501,5'],
  [
    'lists beside their names',
    '{"kind":"leaders","sets":[{"headers":["id","pts"],"rowSet":[["a",10],["b",20]]}]}',
    0,
    'stats.pts / a,10 / b,20',
  ],
  [
    'the split frame of pandas',
    '{"columns":["id","pts"],"index":[0,1],"data":[["a",10],["b",20]]}',
    0,
    'stats.pts / a,10 / b,20',
  ],
  ['a rate that is summed', 'id,R,level\na,1.25,2\na,0.5,3\n', 0, 'stats.R,stats.level / a,0.5,5'],
  ['a long header', `id,${'best of all '.repeat(8)}time\na,4\na,3\n`, 0, `stats.${'best of all '.repeat(8)}time / a,4`],
  ['a total of one row', 'id,mode,kills\na,solo,5\na,Total,5\n', 0, 'stats.kills / a,5'],
  ['a total by chance', 'id,xp\na,10\nb,20\nTotal Noob,30\n', 0, 'stats.xp / Total Noob,30 / a,10 / b,20'],
  ['a total of means', 'id,club,pts\na,TOT,9.5\na,N,9\na,S,11\n', 0, 'stats.pts / a,20'],
  ['an odd cell', 'id,pts,min\na,2,31\na,1,DNP\nb,4,12\n', 0, 'stats.pts,stats.min / a,3,31 / b,4,12'],
  [
    'odd cells that a shell would expand',
    'id,pts,pay\na,2,31\na,1,$TBD\na,1,4\na,1,n/c\n',
    0,
    'stats.pts,stats.pay / a,5,35',
  ],
  [
    'many odd cells',
    `id,pts,min\n${'a,2,3\n'.repeat(4)}b,3,w\nb,3,x1\nb,3,y1\nb,3,z\n`,
    0,
    'stats.pts,stats.min / a,8,12',
  ],
  [
    'a number past 2^53',
    'id,pts,gold\na,2,5\nb,3,9007199254740993\n',
    0,
    'stats.pts,stats.gold / a,2,5 / b,3,9007199254740992',
  ],
  ['a name', 'id,name,pts\na,Ada,5\n', 0, 'stats.pts / a,Ada,5'],
  ['a guessed rule', 'id,year\na,2026\na,2025\n', 0, 'stats.year / a,2026'],
  ['a best', 'id,highScore\na,7\na,5\n', 0, 'stats.highScore / a,7'],
  ['a flag that counts', 'id,HR\na,1\na,1\nb,0\n', 0, 'stats.HR / a,2 / b,0'],
  ['a counter that is a flag', 'id,pts,vip\na,5,1\n', 0, 'stats.pts,flags.vip / a,5,true'],
  ['another id', 'id,pts,team_id\na,5,7\n', 0, 'stats.pts,stats.team_id / a,5,7'],
  ['an index', ',id,pts\n7,a,5\n', 0, 'stats.column 1,stats.pts / a,7,5'],
  ['a time of day', 'id,pts,kickoff\na,5,19:30\n', 0, 'stats.pts,stats.kickoff / a,5,1170'],
  ['a header that is no name', 'id,pts,*\na,5,7\n', 0, 'stats.pts,stats.name / a,5,7'],
  ['a list', '[{"id":"a","pts":5,"tags":["new"]}]', 0, 'tags.new,stats.pts / a,true,5'],
  ['a repeated header, left out', 'id,Yds,Yds\na,5,7\n', 0, 'stats.Yds / a,5'],
  ['repeated headers, kept apart', 'id,Yds,Pos,Yds,Pos\na,5,2,7,C\n', 1, 'stats.Yds,stats.Pos,stats.Yds 4 / a,5,2,7'],
  ['two columns of ids', 'id,id,pts\na,b,5\n', 0, 'stats.pts / a,5'],
])('the advice on %s works', async (_case, content, nth, expected) => {
  expect(await afterAdvice(content, nth)).toBe(expected);
});

test('the advice on a column beside a long table works', async () => {
  const content = 'id,age,stat,n\na,30,kills,3\na,30,laps,20\n';
  expect(await afterAdvice(content, 0, '--infer --names-from stat --values-from n')).toBe(
    'stats.age,stats.kills,stats.laps / a,30,3,20',
  );
});

test('the advice on two spellings in a long table works', async () => {
  const content = 'id,stat,n\na,k,3\na,K,2.5\n';
  expect(await afterAdvice(content, 0, '--infer --names-from stat --values-from n')).toBe('stats.k,stats.K / a,3,2.5');
});

test('the summary of an inference leads with its notes, and ends with a board that has something on it', async () => {
  const { cli, file, json } = sandbox();
  const table = file('t.csv', 'id,year,games,points,home wins,min\na,2025,9,0,3,DNP\nb,2026,8,0,5,20\n');
  const { stdout, stderr } = await cli(['import', 'player', table, '--infer']);
  expect(stderr).toMatch(/^Worth a second look:\n- Left out "min": "DNP" on line 2/);
  const [, command = ''] = /\nTry: statbook (.*)\n$/.exec(stdout) ?? [];
  expect(command).toBe("top player 'stats.home wins'");
  expect(await json(splitWords(command).words)).toMatchObject([{ id: 'b' }, { id: 'a' }]);
});

test.each([
  ['id,Rnd,Assists\na,9,3\n', 'Assists'],
  ['id,Tm,G,PTS\na,TOT,10,12.3\na,North,4,9.1\na,South,6,14.4\n', 'PTS'],
])('the board that is suggested for %j is not that of who played most', async (content, name) => {
  const { text, file } = sandbox();
  expect(await text(['import', 'player', file('t.csv', content), '--infer'])).toContain(`top player stats.${name}`);
});
