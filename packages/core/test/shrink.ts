/** The data without one of its parts, for each part at this depth. A long list first loses whole stretches. */
function* smaller(data, depth) {
  if (typeof data !== 'object' || data === null || data instanceof Date) return;
  const isList = Array.isArray(data);
  if (depth === 0 && isList) {
    for (let size = Math.ceil(data.length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2))
      for (let start = 0; start < data.length; start += size) yield data.toSpliced(start, size);
    return;
  }
  for (const [key, inner] of Object.entries(data)) {
    if (depth === 0) yield Object.fromEntries(Object.entries(data).filter(([other]) => other !== key));
    else for (const part of smaller(inner, depth - 1)) yield isList ? data.with(key, part) : { ...data, [key]: part };
  }
}

/** Takes parts out of plain data for as long as it still fails, the outer ones first, until the time is up. */
export async function shrink(data, stillFails, budgetMs = 60_000) {
  const deadline = performance.now() + budgetMs;
  for (let size = Infinity; JSON.stringify(data).length < size;) {
    size = JSON.stringify(data).length;
    for (let depth = 0; depth < 12; depth++) {
      let candidates = [...smaller(data, depth)];
      for (let index = 0; index < candidates.length && performance.now() < deadline;) {
        if (await stillFails(candidates[index])) candidates = [...smaller((data = candidates[index]), depth)];
        else index++;
      }
    }
  }
  return data;
}
