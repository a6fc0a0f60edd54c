/** `congr` and `under`: reasoning beneath a function symbol or a binder. */
import { plural } from '../../base/doc';
import { userError } from '../../base/errors';
import { ANONYMOUS, type Name } from '../../base/names';
import { AVOID_NOTHING } from '../../elaborate/naming';
import { expandEvars } from '../../elaborate/terms';
import { checkApplication } from '../../elaborate/typing';
import { normalBetaIota, whnf } from '../../elaborate/whnf';
import { composeLambda, composeProd, decomposeLambda, decomposeProd, renameDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { HAS_EVAR, argsOf, headOf, mkApp, type ProdTerm, type Term } from '../../kernel/term';
import { mapTerm, occursRel } from '../../kernel/traversal';
import { forGoals, goalList, type Goal, type Goals } from '../../proof/goal';
import { andThen } from '../../proof/tactic';
import { isLibRef, libRef } from '../../state/registered';
import { globApp, globRef, globVar, type Glob } from '../../syntax/glob';
import { convertConclusion } from '../../tactics/convert';
import { asEquality } from '../../tactics/equality/equation';
import { revert } from '../../tactics/generalize';
import { introduceAll, type Naming } from '../../tactics/intro';
import { reflexivity } from '../../tactics/relations';
import { tacticOfCode } from '../ltac/interpreter';
import { termValue, type Frame } from '../ltac/values';
import { exposeProduct } from './defective';
import { runIntros } from './intros';
import { isRewriteRelation, rewriteItem } from './rewrite';
import type { Alternatives, Intro, RewriteItem, SsrTerm } from './syntax';
import {
  abstractHoles,
  arityOf,
  firstCount,
  holes,
  openTerm,
  refineWith,
  requireTactic,
  showPattern,
  ssrRef,
} from './terms';
import { againstConclusion } from './views';

function natGlob(env: Env, n: number): Glob {
  return n === 0
    ? globRef(libRef(env, 'num.nat.O'))
    : globApp(globRef(libRef(env, 'num.nat.S')), [natGlob(env, n - 1)]);
}

/** The goal is an equation at that type. It tries the fewest varying arguments first, unless `count` says how many. */
function congruenceAt(
  goal: Goal,
  outer: Frame,
  written: SsrTerm,
  count: number | null,
  type: Glob,
  withType: Frame,
): Goals {
  const { env, sigma } = goal;
  const firstOfTerm = sigma.nextId;
  const given = openTerm(goal, outer, written);
  const shown = showPattern.bind(null, env, sigma.fork(), given);
  const { closed } = abstractHoles(goal, given, firstOfTerm, false);
  const frame = withType.with('%function', termValue(closed));
  const arity = arityOf(goal, closed);
  const firstHole = sigma.nextId;
  const lemma = globRef(libRef(env, 'plugins.ssreflect.nary_congruence'));
  for (let varying = count ?? 1; varying <= (count ?? arity); varying++) {
    const use = (fixed: number) => [
      natGlob(env, varying),
      ...holes(varying),
      type,
      globApp(globVar('%function'), holes(fixed)),
      ...holes(3 * varying),
    ];
    const proof =
      varying > arity
        ? null
        : firstCount(
            goal,
            () => arity - varying,
            (fixed) => againstConclusion(goal, frame, globApp(lemma, use(fixed))),
          );
    if (proof) return forGoals(refineWith(goal, proof, firstHole), (left) => left.orUnchanged(reflexivity));
  }
  return userError(() => [`No ${count === null ? '' : `${count}-`}congruence with `, shown()]);
}

export function congr(goal: Goal, frame: Frame, written: SsrTerm, count: number | null): Goals {
  const { env, sigma } = goal;
  const conclusion = expandEvars(sigma, whnf(env, sigma, goal.conclusion));
  const equality = asEquality(env, sigma, conclusion);
  if (equality?.key === 'core.eq')
    return congruenceAt(
      convertConclusion(goal, conclusion),
      frame,
      written,
      count,
      globVar('%type'),
      frame.with('%type', termValue(equality.type)),
    );
  if (conclusion.kind !== 'Prod' || occursRel(1, conclusion.body))
    return userError('Conclusion is not an equality nor an arrow');
  const lemma = checkApplication(env, sigma, ssrRef(goal, 'ssr_congr_arrow'), [
    conclusion.type,
    lift(-1, conclusion.body),
  ]);
  const premise = (whnf(env, sigma, lemma.type) as ProdTerm).type;
  const equation = goal.become(premise, goal.context, (proof) => mkApp(lemma.term, [proof]));
  return congruenceAt(
    equation,
    frame,
    written,
    count,
    globVar('%type'),
    frame.with('%type', termValue(argsOf(premise)[0])),
  );
}

/** Marks a premise `R a ?b` as `'Under[ a ]`, so that rewriting leaves the hole alone. */
function protectPremise(goal: Goal): Goal {
  const { env, sigma } = goal;
  const { context, body } = decomposeProd(goal.conclusion);
  if (context.length > 0) {
    const { goal: inner, ids } = introduceAll(
      goal,
      context.map((): Naming => ({ kind: 'from', id: '_under', avoid: AVOID_NOTHING })),
    );
    const reverted = revert(protectPremise(inner), ids);
    const named = decomposeProd(reverted.conclusion, ids.length);
    return convertConclusion(
      reverted,
      composeProd(
        named.context.map((decl, i) => ({ ...decl, binder: context[i].binder })),
        named.body,
      ),
    );
  }
  const endsInHole = (statement: Term) =>
    argsOf(statement).length >= 2 && headOf(argsOf(statement)[argsOf(statement).length - 1]).kind === 'Evar';
  // `<->` counts even without the library of setoids.
  const head = headOf(body);
  const isIff = head.kind === 'Const' && isLibRef(env, 'core.iff.type', head.ref);
  const isRelation = endsInHole(body) && (isIff || isRewriteRelation(goal, body));
  const statement = isRelation ? body : expandEvars(sigma, whnf(env, sigma, body));
  if (!isRelation && !(endsInHole(statement) && asEquality(env, sigma, statement))) return goal;
  const sides = argsOf(statement).slice(-2);
  const args = [goal.typeOf(sides[0]), mkApp(headOf(statement), argsOf(statement).slice(0, -2)), ...sides];
  const { term: marked } = checkApplication(env, sigma, ssrRef(goal, 'Under_rel'), args);
  return goal.become(
    marked,
    goal.context,
    (proof) => checkApplication(env, sigma, ssrRef(goal, 'Under_rel_from_rel'), [...args, proof]).term,
  );
}

/** Gives these names to the binders of the functions in the term whose bodies are still holes. */
function nameBinders(term: Term, names: readonly Name[]): Term {
  if (term.kind !== 'Lambda' || !(term.flags & HAS_EVAR)) return mapTerm(term, (child) => nameBinders(child, names));
  const { context, body } = decomposeLambda(term);
  return composeLambda(
    context.map((decl, i) => ((names[i] ?? ANONYMOUS) === ANONYMOUS ? decl : renameDecl(decl, names[i]))),
    body,
  );
}

/** `under rule => intros do tactics`. The rewritten goal comes last. */
export function under(
  goal: Goal,
  frame: Frame,
  item: RewriteItem,
  given: readonly Intro[] | null,
  tactics: Alternatives | null,
): Goals {
  const { env, sigma } = goal;
  if (item.multiplier) userError('under does not support multipliers');
  const [leading, ...rest] = given ?? [];
  const lists =
    leading?.kind === 'case' ? leading.branches : given ? [given] : tactics?.map((): Intro[] => [{ kind: 'all' }]);
  const names = (lists?.[0] ?? []).flatMap((intro) =>
    intro.kind === 'name' ? [intro.id] : intro.kind === 'anonymous' || intro.kind === 'drop' ? [ANONYMOUS] : [],
  );
  const goals = goalList(rewriteItem(goal, frame, item, (replacement) => nameBinders(replacement, names)));
  const exposed = forGoals(goals, (left, i) => (i < goals.length - 1 ? exposeProduct(left) : left));
  const intros: Intro[] = lists
    ? [{ kind: 'case', branches: [...lists, []] }, ...(leading?.kind === 'case' ? rest : [])]
    : [];
  const marked = forGoals(runIntros(exposed, frame, intros, true), protectPremise);
  if (!tactics) return marked;
  if (marked.length !== tactics.length + 1)
    userError(
      `Incorrect number of tactics (expected ${marked.length - 1} ${plural(marked.length - 1, 'tactic')}, was given ${tactics.length}).`,
    );
  const over = requireTactic(env, 'over');
  return forGoals(marked, (left, i) => {
    if (i === tactics.length) return convertConclusion(left, normalBetaIota(left.env, sigma, left.conclusion));
    const tactic = tactics[i];
    return left.run(tactic ? andThen(tacticOfCode(tactic.code, frame), over) : over);
  });
}
