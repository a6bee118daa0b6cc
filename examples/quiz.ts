// The same measures for each question: one with a time limit, one written once, and a mean.
import { type ActivityName, defineSchema, matrix, open, StatbookError } from 'statbook';

const questions = matrix({
  activities: ['rivers', 'planets', 'primes'],
  properties: {
    attempts: {},
    // Each attempt adds its time, so the largest step is the time limit.
    seconds: { decimals: 1, maxChange: 30 },
    meanSeconds: { ratio: ['seconds', 'attempts'], decimals: 2 },
    points: { once: true },
  },
});

const book = await open(':memory:', { schema: defineSchema({ records: { student: { questions } } }) });
const students = book.records('student');

type Question = ActivityName<typeof questions>;

/** A wrong answer earns no points, and may be tried again. A refused one counts for nothing. */
async function answer(id: string, question: Question, seconds: number, points?: number): Promise<void> {
  try {
    await students.update(id, {
      add: { [`questions.${question}.attempts`]: 1, [`questions.${question}.seconds`]: seconds },
      set: points === undefined ? {} : { [`questions.${question}.points`]: points },
    });
  } catch (error) {
    if (!(error instanceof StatbookError && error.code === 'RULE_BROKEN')) throw error;
    console.log(`${id}, ${question}:`, error.path?.endsWith('.points') ? 'already scored' : 'out of time');
  }
}

await answer('ace', 'rivers', 12.5);
await answer('ace', 'rivers', 8, 5);
await answer('ace', 'rivers', 1.2, 10);
await answer('ace', 'planets', 3.5, 10);
await answer('bolt', 'rivers', 6.1, 10);
await answer('bolt', 'primes', 41, 10);

console.log('ace on rivers:', await students.get('ace', 'questions.rivers.*'));
for (const { rank, id, value } of await students.top('questions.*.points')) {
  const meanSeconds = await students.get(id, 'questions.*.meanSeconds');
  console.log(`${rank}. ${id}: ${value} points, ${meanSeconds} seconds an attempt`);
}
const { mean, count } = await students.summary('questions.rivers.points');
console.log(`Rivers earned a mean of ${mean} points from ${count} students`);
await book.close();
