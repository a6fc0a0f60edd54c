/** `reflexivity`, `symmetry` and `transitivity` for the relations that are declared to have those properties. */
import { userError } from '../../base/errors';
import { showTerm } from '../../elaborate/show';
import { typeOf } from '../../elaborate/retyping';
import { whnf } from '../../elaborate/whnf';
import type { Term } from '../../kernel/term';
import type { Goal } from '../../proof/goal';
import { TacticFailure } from '../../proof/tacticals';
import { apply } from '../../tactics/apply';
import { NO_BINDINGS } from '../../tactics/arguments';
import { setoidHooks } from '../../tactics/hooks';
import { asRelated } from './lemma';
import { Rewriter } from './rewriter';

function lemmaFor({ env, sigma, conclusion }: Goal, property: 'Reflexive' | 'Symmetric' | 'Transitive'): Term {
  const { relation, inProp } = asRelated(env, sigma, conclusion);
  const type = whnf(env, sigma, typeOf(env, sigma, relation));
  const lemma = type.kind === 'Prod' && new Rewriter(sigma, inProp).property(env, property, type.type, relation);
  if (lemma) return lemma;
  const frozen = sigma.fork();
  throw new TacticFailure(0, () => [
    ' The relation ',
    showTerm(env, frozen, relation),
    ` is not a declared ${property.toLowerCase()} relation. Maybe you need to require the Coq.Classes.RelationClasses library`,
  ]);
}

setoidHooks.reflexivity.fill((goal) => {
  const left = apply(goal, lemmaFor(goal, 'Reflexive'));
  return left.length === 0 ? left : userError('Proof is not complete.');
});

setoidHooks.symmetry.fill((goal) => apply(goal, lemmaFor(goal, 'Symmetric')));

setoidHooks.transitivity.fill((goal, middle) =>
  apply(goal, lemmaFor(goal, 'Transitive'), middle ? { kind: 'implicit', terms: [middle] } : NO_BINDINGS, {
    withEvars: !middle,
  }),
);
