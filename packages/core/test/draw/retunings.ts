import { defined } from './counters.js';
import { drawStreak, drawThresholds } from './derived.js';

/** The schema with some of its streaks, levels and cooldowns set otherwise. Every path stays as it was. */
export function drawRetuning(random, schema) {
  const retuned = structuredClone(schema);
  for (const group of Object.values(retuned.records).flatMap((type) => Object.values(type))) {
    const values = group.counters ?? group.properties ?? {};
    for (const options of Object.values(values).filter(() => random.chance(0.5))) {
      const { streak, levels, cooldown } = options;
      if (streak) options.streak = defined({ ...drawStreak(random, values).streak, best: streak.best });
      if (levels) options.levels = { of: levels.of, thresholds: drawThresholds(random, values[levels.of]) };
      if (cooldown) options.cooldown = random.pick(['1s', '1h']);
    }
  }
  return retuned;
}
