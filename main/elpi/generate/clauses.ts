/** Code for a predicate. The heads of the arguments give a set of candidate clauses, one bit for each, which are tried in turn. */
import { tabulate } from '../../checker/base/arrays';
import type { Code } from '../runtime/control';
import { maskOf } from '../runtime/hypotheses';
import type { Program } from '../runtime/program';
import type { Clause, Key } from '../runtime/template';
import { isAtom, Kind, type Atom } from '../runtime/term';
import { UVAR } from '../runtime/unify';
import { BodyWriter, NO_CHOICE, type Postponed, type Unit } from './bodies';
import { Source } from './source';
import { stepsOf } from './steps';
import { somePart } from './terms';

/** The set of candidates is a small integer. */
export const MOST_CLAUSES = 30;

/** The code for a clause can be quadratic in its size. */
const MOST_PARTS = 400;

export function isSmall({ args, body }: Clause): boolean {
  let parts = 0;
  return ![...args, ...(body ? [body] : [])].some((template) => somePart(template, () => ++parts > MOST_PARTS));
}

function writeClause(unit: Unit, { args, body }: Clause, inputs: readonly boolean[], choice: Postponed): string {
  const writer = new BodyWriter(unit, new Set(['d', 'h', 'b']), unit.self !== null);
  const scope = { locals: new Map(), offset: 0 };
  const head = args.map((arg, i) => writer.unify(`a${i}`, arg, scope, inputs[i] ?? false, choice.fail)).join('');
  return head + writer.write(body && stepsOf(unit.program, unit.source, body), choice, true);
}

/** Narrows the candidates `c` by one argument. Data other than numbers and strings tell nothing here. */
function writeSelection(source: Source, clauses: readonly Clause[], position: number, isInput: boolean): string {
  const keys = clauses.map(({ keys: { [position]: key } }) =>
    typeof key === 'object' && !isAtom(key) ? undefined : key,
  );
  const allowed = (key: Key) =>
    keys.reduce<number>((set, own, i) => (own === undefined || own === key ? set | (1 << i) : set), 0);
  const arg = `a${position}`;
  const tests = [...new Set(keys)].flatMap((key) => {
    if (key === undefined) return [];
    const constant = source.constant(key);
    return `${typeof key === 'object' ? `${arg}.head===${constant}` : `${arg}.kind===${Kind.Data}&&${arg}.value===${constant}`}?${allowed(key)}:`;
  });
  if (tests.length === 0) return '';
  return `${arg}=deref(${arg});c&=${arg}.kind===${Kind.Variable}?${isInput ? allowed(UVAR) : -1}:${tests.join('')}
    ${arg}.kind===${Kind.Lambda}||${arg}.kind===${Kind.Flex}?-1:${allowed(undefined)};`;
}

export function generatePredicate(
  program: Program,
  head: Atom,
  clauses: readonly Clause[],
  inputs: readonly boolean[],
): Code {
  const source = new Source();
  const arity = clauses[0].args.length;
  const unit: Unit = { program, source, self: { head, arity }, resumptions: new Map() };
  const args = tabulate(arity, (i) => `a${i}`);
  const make = () => `if(c!==0)m.choices=new Choice(retry,{${['d', 'h', 'c', ...args].join()}},n,mark,b);`;
  const tries = clauses.map((clause, i) => {
    if (i === clauses.length - 1) return `if(c===0)return null;${writeClause(unit, clause, inputs, NO_CHOICE)}`;
    return `if((c&${1 << i})!==0){c^=${1 << i};if(c!==0)mark=s.mark();
      clause${i}:{${writeClause(unit, clause, inputs, { fail: `break clause${i}`, make })}}
      if(c===0)return null;s.backtrack(mark);}`;
  });
  const bit = maskOf(head);
  const isAssumed = `(h.mask&${bit})!==0${arity > 0 ? `&&((h.looseMask&${bit})!==0||!startsWithGlobal(a0))` : ''}`;
  // `c` is 0 for a call, -1 for one whose hypothetical clauses have been dealt with, and otherwise what is left to try.
  source.define(
    'entry',
    ['m', 'd', 'h', 'n', 'c', ...args],
    `var s=m.store,mark=0;top:for(;;){
      if(c<=0){
        if(c===0){
          if(m.fuel===0||s.agenda!==null||${isAssumed})return m.divert(${source.constant(head)},[${args.join()}],d,h,n);
          m.fuel--;
        }
        c=${2 ** clauses.length - 1};${args.map((_, i) => writeSelection(source, clauses, i, inputs[i] ?? false)).join('')}
      }
      var b=m.choices;${tries.join('')}}`,
  );
  source.define(
    'retry',
    ['m', 'e', 'n'],
    `return entry(${['m,e.d,e.h,n,e.c', ...args.map((arg) => `e.${arg}`)].join()});`,
  );
  source.define(
    'gate',
    ['m', 'd', 'h', 'n', 'b', 'args'],
    `return entry(${['m,d,h,n,-1', ...args.map((_, i) => `args[${i}]`)].join()});`,
  );
  return {
    arity,
    inputs,
    standardControl: program.standardControl,
    ...source.evaluate<Pick<Code, 'entry' | 'gate'>>('{entry,gate}'),
  };
}

/** Its caller makes the choice point. */
export function generateClause(program: Program, clause: Clause, inputs: readonly boolean[]): Code {
  const source = new Source();
  const body = writeClause({ program, source, self: null, resumptions: new Map() }, clause, inputs, NO_CHOICE);
  const args = clause.args.map((_, i) => `a${i}=args[${i}]`);
  source.define('gate', ['m', 'd', 'h', 'n', 'b', 'args'], `var ${['s=m.store', ...args].join()};${body}`);
  return {
    arity: args.length,
    inputs,
    standardControl: program.standardControl,
    entry: null,
    gate: source.evaluate('gate'),
  };
}
