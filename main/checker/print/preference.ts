/** The order in which the printer tries notations: the newest first, but a special case before its generalisation. */
import { ANONYMOUS } from '../base/names';
import { REST, type Glob, type GlobIteration } from '../syntax/glob';
import { isPlainNode, mapGlob, sameGlob } from '../syntax/glob-ops';
import type { PrintingRule } from '../syntax/notation/tables';

function oneStep({ step }: GlobIteration, rest: Glob): Glob {
  const fill = (glob: Glob): Glob => (glob.kind === 'Var' && glob.id === REST ? rest : mapGlob(glob, fill));
  return fill(step);
}

/** No notation spells out more steps of another's recursive pattern than this. */
const MOST_STEPS = 6;

/** A rule for the head of an application is compared with as much of a longer one as it accounts for. */
function cutToLength(glob: Glob, model: Glob): Glob {
  const shape = model.kind === 'Iteration' ? model.step : model;
  if (glob.kind !== 'App') return glob;
  return shape.kind !== 'App' ? glob.head : { ...glob, args: glob.args.slice(0, shape.args.length) };
}

/** Whether `general` applies wherever `special` does, and elsewhere too. */
function isSpecialCase(special: PrintingRule, general: PrintingRule): boolean {
  const [own, open] = [special, general].map(({ variables }) => new Set(variables.map(({ id }) => id)));
  const isFree = (glob: Glob, variables: ReadonlySet<string>) =>
    glob.kind === 'Hole' || (glob.kind === 'Var' && variables.has(glob.id));
  const namesakes = new Map<string, string>();
  let isStrict = false;

  const compareBinders = (a: string, b: string): boolean => {
    if (a === ANONYMOUS || b === ANONYMOUS) return a === ANONYMOUS;
    isStrict ||= open.has(b) && !own.has(a);
    namesakes.set(a, b);
    return true;
  };
  const compare = (a: Glob, b: Glob): boolean | undefined => {
    if (isFree(b, open)) {
      isStrict ||= !isFree(a, own) && a.kind !== 'Var';
      return true;
    }
    if (a.kind === 'Iteration' && b.kind === 'Iteration')
      return a.reversed === b.reversed && fits(a.step, b.step) && fits(a.end, b.end);
    if (a.kind === 'Iteration') return fits(oneStep(a, a.end), b);
    if (b.kind === 'Iteration') {
      const before = isStrict;
      for (let [steps, unrolled] = [1, oneStep(b, b.end)]; steps <= MOST_STEPS; steps++) {
        if (fits(a, unrolled)) return true;
        [isStrict, unrolled] = [before, oneStep(b, unrolled)];
      }
      return false;
    }
    if (a.kind === 'Var' && b.kind === 'Var') return (namesakes.get(a.id) ?? a.id) === b.id;
    if ((a.kind === 'Lambda' || a.kind === 'Prod') && b.kind === a.kind)
      return fits(a.type, b.type) && compareBinders(a.name, b.name) && fits(a.body, b.body);
    return undefined;
  };
  const fits = (a: Glob, b: Glob): boolean =>
    sameGlob(a, b, (x, y) =>
      isPlainNode(x) && isPlainNode(y) ? compare(x as unknown as Glob, y as unknown as Glob) : undefined,
    );

  return fits(cutToLength(special.body, general.body), general.body) && isStrict;
}

const verdicts = new WeakMap<PrintingRule, WeakMap<PrintingRule, boolean>>();

function precedes(older: PrintingRule, newer: PrintingRule): boolean {
  let known = verdicts.get(newer);
  if (!known) verdicts.set(newer, (known = new WeakMap()));
  let verdict = known.get(older);
  if (verdict === undefined) known.set(older, (verdict = isSpecialCase(older, newer)));
  return verdict;
}

/** `rules` are newest first. */
export function byPreference(rules: readonly PrintingRule[]): PrintingRule[] {
  return rules.reduceRight<PrintingRule[]>(
    (older, rule) => [
      ...older.filter((other) => precedes(other, rule)),
      rule,
      ...older.filter((other) => !precedes(other, rule)),
    ],
    [],
  );
}
