// `Math.exp` and `Math.log` differ between JavaScript engines. These use only exactly rounded operations.

export function portableExp(x: number): number {
  if (x < -700) return 0;
  let halvings = 0;
  for (; Math.abs(x) > 0.125 && halvings < 1100; halvings++) x /= 2;
  let sum = 1;
  for (let n = 10; n >= 1; n--) sum = 1 + (sum * x) / n;
  while (halvings-- > 0) sum *= sum;
  return sum;
}

export function portableLog(x: number): number {
  if (!(x > 0 && x < Infinity)) return Math.log(x);
  let twos = 0;
  for (; x > Math.SQRT2; twos++) x /= 2;
  for (; x < Math.SQRT1_2; twos--) x *= 2;
  const z = (x - 1) / (x + 1);
  let sum = 0;
  for (let n = 21; n >= 1; n -= 2) sum = 1 / n + z * z * sum;
  return 2 * z * sum + twos * Math.LN2;
}
