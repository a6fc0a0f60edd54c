/** Small-integer hashing. Hashes depend on content alone, so the order of a hashed map is the same in every run. */

const MASK = 0x3fffffff;

export function mixHash(a: number, b: number): number {
  const h = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + b;
  return Math.imul(h ^ (h >>> 13), 0x297a2d39) & MASK;
}

export function hashString(text: string): number {
  let h = 0x11c9dc5;
  for (let i = 0; i < text.length; i++) h = Math.imul(h ^ text.charCodeAt(i), 0x1000193);
  return (h ^ (h >>> 16)) & MASK;
}
