/** The item at an index that must exist. A negative index counts from the end. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index < 0 ? items.length + index : index];
  if (item === undefined) throw new RangeError(`No item ${index} among ${items.length}.`);
  return item;
}

/** Each item with the next. */
export function pairs<T>(items: readonly T[]): [T, T][] {
  return items.slice(1).map((item, i) => [at(items, i), item]);
}

/** Takes apart a list in which the server has packed three numbers for each thing. */
export function triples(numbers: readonly number[]): [number, number, number][] {
  const all: [number, number, number][] = [];
  for (let i = 0; i < numbers.length; i += 3) all.push([at(numbers, i), at(numbers, i + 1), at(numbers, i + 2)]);
  return all;
}

export function sum<T>(items: readonly T[], amountOf: (item: T) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}

/** The first item with the greatest score. There must be an item. */
export function maxBy<T>(items: readonly T[], scoreOf: (item: T) => number): T {
  let best = at(items, 0);
  let bestScore = -Infinity;
  for (const item of items) {
    const score = scoreOf(item);
    if (score > bestScore) {
      best = item;
      bestScore = score;
    }
  }
  return best;
}

export function minBy<T>(items: readonly T[], scoreOf: (item: T) => number): T {
  return maxBy(items, (item) => -scoreOf(item));
}

/** The greatest of the numbers and `least`. Unlike Math.max, this takes a list of any length. */
export function greatest(numbers: readonly number[], least: number): number {
  return numbers.reduce((most, number) => Math.max(most, number), least);
}
