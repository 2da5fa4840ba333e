const NODES = [-0.906179845938664, -0.538469310105683, 0, 0.538469310105683, 0.906179845938664];
const WEIGHTS = [
  0.236926885056189, 0.478628670499366, 0.568888888888889, 0.478628670499366, 0.236926885056189,
];

/** ∫ f from a to b, by the five-point Gauss-Legendre rule. @plumbing */
export function gaussLegendre(f: (x: number) => number, a: number, b: number): number {
  const half = (b - a) / 2;
  let total = 0;
  for (let i = 0; i < NODES.length; i++) total += WEIGHTS[i] * f(a + half * (1 + NODES[i]));
  return half * total;
}
