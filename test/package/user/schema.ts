import { counters, defineSchema } from 'statbook';

export default defineSchema({ records: { player: { stats: counters({ xp: { ranked: true } }) } } });
