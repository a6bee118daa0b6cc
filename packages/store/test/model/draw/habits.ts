import { drawHabit } from '../../../../core/test/draw/habits.js';

/** A few subjects keep the same habit, so that its boards have ties and its runs lapse at different times. */
export function keepHabit(story, moveClock) {
  const { random } = story;
  const type = story.type();
  const habit = drawHabit(random, story.paths[type]);
  if (habit === undefined) return;
  const ids = random.some(1, 3, story.ids);
  moveClock(habit.waitMs);
  for (let left = random.whole(3, 7); left > 0; left--) {
    const updates = ids.map((id) => ({ name: 'update', type, args: [id, habit.drawUpdate()] }));
    story.call(story.program(), random.shuffled(updates));
    moveClock(habit.stepMs());
    const [id, path] = [random.pick(ids), habit.drawRead()];
    story.call(story.program(), [
      { name: 'get', type, args: [id, path] },
      { name: 'top', type, args: [path] },
      { name: 'rank', type, args: [id, path] },
      { name: 'summary', type, args: [path] },
      { name: 'find', type, args: [habit.drawQuota()] },
    ]);
  }
}
