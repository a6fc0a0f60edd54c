/** Builds one flat `match`, after checking that its type may be eliminated into the sort of the result. */
import { userError } from '../../base/errors';
import { currentModule } from '../../state/objects';
import { composeLambda, definition, mapDecl, type Context, type Telescope } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { caseInfo, familyTerm, projectionsOf, type InductiveFamily } from '../../kernel/inductive';
import { lift, liftAbove } from '../../kernel/substitution';
import { mkCase, mkLetIn, mkProj, mkRel, type CaseInfo, type Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { typeOf } from '../retyping';
import { showGlobal } from '../show';
import { dependsOnRel } from '../terms';
import { checkElimination } from '../typing';

/** The context of a primitive record's constructor, with each argument defined as a projection of `record`. */
export function asProjections(env: Env, family: InductiveFamily, context: Context, record: Term): Context | null {
  const projections = projectionsOf(env, family.inductive);
  let field = 0;
  return (
    projections &&
    context.map((decl, depth) =>
      decl.value ? decl : definition(decl.binder, mkProj(projections[field++], true, lift(depth, record)), decl.type),
    )
  );
}

export function checkNotPrivate(env: Env, { inductive }: InductiveFamily): void {
  if (env.block(inductive.block).isPrivate && inductive.block.name.module !== currentModule(env))
    userError('case analysis on a private type.');
}

export function buildCase(
  env: Env,
  sigma: EvarMap,
  family: InductiveFamily,
  style: CaseInfo['style'],
  motive: Telescope,
  scrutinee: Term,
  branches: readonly Telescope[],
): Term {
  const { inductive } = family;
  const predicate = composeLambda(motive.context, motive.body);
  const target = checkElimination(env, sigma, inductive, scrutinee, {
    term: predicate,
    type: typeOf(env, sigma, predicate),
  }).kind;
  if (!env.inductive(inductive).projections)
    return mkCase(
      caseInfo(env, inductive, style, target !== 'SProp'),
      predicate,
      scrutinee,
      branches.map(({ context, body }) => composeLambda(context, body)),
    );

  // Only eta makes a record equal to the constructor applied to its projections.
  if (env.block(inductive.block).finiteness !== 'variant' && dependsOnRel(sigma, 1, motive.body))
    userError(`Dependent case analysis not allowed on inductive type ${showGlobal(env, inductive)}.`);
  const [{ context, body }] = branches;
  const lifted = context.map((decl, depth) => mapDecl(decl, (part) => liftAbove(1, depth, part)));
  const fields = asProjections(env, family, lifted, mkRel(1)) ?? lifted;
  return mkLetIn(
    motive.context[0].binder,
    scrutinee,
    familyTerm(family),
    composeLambda(fields, liftAbove(1, context.length, body)),
  );
}
