/** Elpi's operators. Most come in families: any token that starts like one has its precedence. */

export interface Operator {
  readonly level: number;
  readonly fixity: 'left' | 'right' | 'none' | 'prefix' | 'postfix';
}

/** Loosest first. A trailing `..` marks a family. */
const TABLE: readonly (readonly [Operator['fixity'], string])[] = [
  ['none', ':- ?-'],
  ['right', ';'],
  ['right', ', &'],
  ['right', '->'],
  ['right', '=>'],
  ['none', '= == =< r< i< s< r=< i=< s=< <.. r> i> s> r>= i>= s>= >.. is'],
  ['right', '::'],
  ['none', "'.."],
  ['left', '^.. r+ i+ s+ +.. - r- i- s-'],
  ['left', 'r* i* s* *.. / div mod'],
  ['right', '--..'],
  ['none', '`..'],
  ['right', '==..'],
  ['right', '||..'],
  ['right', '&&..'],
  ['left', '#..'],
  ['prefix', 'r~ i~ ~..'],
  ['postfix', '?..'],
];

export const CONJUNCTION_LEVEL = 2;
export const APPLICATION_LEVEL = TABLE.length;

const exact = new Map<string, Operator>();
const families: [string, Operator][] = [];
TABLE.forEach(([fixity, tokens], level) => {
  for (const token of tokens.split(' '))
    if (token.endsWith('..')) families.push([token.slice(0, -2), { level, fixity }]);
    else exact.set(token, { level, fixity });
});

const initials = new Set(families.map(([start]) => start[0]));

export function operatorOf(token: string): Operator | undefined {
  if (!initials.has(token[0])) return exact.get(token);
  const isQuotedName = token.length > 1 && /^['`]/.test(token) && token.endsWith(token[0]);
  return exact.get(token) ?? (isQuotedName ? undefined : families.find(([start]) => token.startsWith(start))?.[1]);
}
