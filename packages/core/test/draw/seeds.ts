const { STATBOOK_MODEL_SEED: only, STATBOOK_MODEL_SEEDS: count } = process.env;

export const isOneSeed = only !== undefined;

export const firstSeeds = (length) => Array.from({ length }, (_, seed) => seed);

/** The seeds to try: so many, unless the environment asks for more, or for one. */
export const seedsToTry = (usual) => (isOneSeed ? [Number(only)] : firstSeeds(Math.max(usual, Number(count ?? 0))));
