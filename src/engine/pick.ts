/** `values[index]` for each index. A typed array's own `map` takes several times as long. */
export function pick(values: ArrayLike<number>, indexes: ArrayLike<number>): Int32Array {
  const picked = new Int32Array(indexes.length);
  for (let n = 0; n < indexes.length; n++) picked[n] = values[indexes[n]!]!;
  return picked;
}

/** 0, 1, 2 and so on. */
export function countTo(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let n = 0; n < length; n++) numbers[n] = n;
  return numbers;
}
