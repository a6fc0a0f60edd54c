/** Elaborates `if` and `let (x, y) := ...`, which inspect one term without naming its constructors. */
import { userError, withLoc } from '../../base/errors';
import { ANONYMOUS } from '../../base/names';
import {
  composeLambda,
  contextValues,
  mapContext,
  renameDecl,
  type Context,
  type Telescope,
} from '../../kernel/context';
import { branchConclusion, constructorSignature, motiveContext, type InductiveType } from '../../kernel/inductive';
import { instantiate, lift } from '../../kernel/substitution';
import type { Term } from '../../kernel/term';
import type { GlobIf, GlobLetTuple } from '../../syntax/glob';
import { illTyped } from '../errors';
import { findInductive } from '../inductive-types';
import type { Scope } from '../pretype/context';
import { dependsOnRels, expandEvars, normalizeJudgment, type Judgment } from '../terms';
import { refreshUniverses } from '../unify/refresh';
import { tryUnify } from '../unify/unify';
import { whnfBetaIota } from '../whnf';
import { asProjections, buildCase, checkNotPrivate } from './build-case';
import { cannotInferReturnType } from './errors';
import { returnScope } from './scrutinees';

/** The scrutinee, and the binders of the motive with the return clause if there is one. */
function inspect(scope: Scope, node: GlobIf | GlobLetTuple) {
  const { env, sigma } = scope;
  const judgment = scope.elaborate(node.term, null);
  const type =
    findInductive(env, sigma, judgment.type) ??
    illTyped(env, sigma, { kind: 'case-not-inductive', judgment: normalizeJudgment(sigma, judgment) }, node.term.loc);
  checkNotPrivate(env, type);
  const written = motiveContext(env, type).map((decl, i, all) =>
    renameDecl(decl, i === all.length - 1 ? node.alias : ANONYMOUS),
  );
  const inReturn = returnScope(scope, node.alias, node.term, judgment.term);
  const stated = node.returnType && expandEvars(sigma, inReturn.pushAll(written).elaborateType(node.returnType).term);
  return { scrutinee: judgment.term, type, binders: written.map((decl) => inReturn.rename(decl)), stated };
}

function constantMotive({ env, sigma }: Scope, context: Context, type: Term): Telescope {
  return {
    context,
    body: lift(
      context.length,
      refreshUniverses(env, sigma, type, 'geq', { onlyAlgebraic: true, rigidity: 'flexible' }),
    ),
  };
}

const resultType = ({ context, body }: Telescope, { indices }: InductiveType, scrutinee: Term): Term =>
  instantiate(body, contextValues(context, [...indices, scrutinee]));

const simplifyTypes = ({ env, sigma }: Scope, context: Context): Context =>
  mapContext(context, (term) => whnfBetaIota(env, sigma, term));

export function compileIf(scope: Scope, node: GlobIf, expected: Term | null): Judgment {
  const { env, sigma } = scope;
  const { scrutinee, type, binders, stated } = inspect(scope, node);
  if (env.inductive(type.inductive).constructors.length !== 2)
    userError('If is only for inductive types with two constructors.', node.loc);
  const motive = stated
    ? { context: binders, body: stated }
    : constantMotive(
        scope,
        binders,
        expected ?? scope.newTypeEvar({ source: { origin: { kind: 'internal' }, loc: node.loc } }),
      );
  const branches = [node.ifTrue, node.ifFalse].map((branch, index) => {
    const signature = constructorSignature(env, type, index);
    const context = simplifyTypes(scope, signature.args);
    const inner = scope.pushAll(context.map((decl) => renameDecl(decl, ANONYMOUS)));
    return {
      context,
      body: inner.elaborate(branch, branchConclusion(signature, composeLambda(motive.context, motive.body))).term,
    };
  });
  const term = withLoc(node.loc, () => buildCase(env, sigma, type, 'if', motive, scrutinee, branches));
  return scope.coerce({ term, type: resultType(motive, type, scrutinee) }, expected, node.loc);
}

export function compileLetTuple(scope: Scope, node: GlobLetTuple, expected: Term | null): Judgment {
  const { env, sigma } = scope;
  const { scrutinee, type, binders, stated } = inspect(scope, node);
  if (env.inductive(type.inductive).constructors.length !== 1)
    userError('Destructing let is only for inductive types with one constructor.', node.loc);
  const signature = constructorSignature(env, type, 0);
  const count = signature.args.length;
  if (node.names.length !== count) userError(`Destructing let on this type expects ${count} variables.`, node.loc);
  const named = simplifyTypes(scope, signature.args).map((decl, i) => renameDecl(decl, node.names[i]));
  const projected = asProjections(env, type, named, scrutinee);
  const written = projected ?? named;
  const branchType = stated
    ? branchConclusion(signature, composeLambda(binders, stated))
    : expected && lift(count, expected);
  const body = scope.pushAll(written).elaborate(node.body, branchType);
  if (!stated && dependsOnRels(sigma, 1, count, body.type)) {
    // An unknown type may still be restricted to one that ignores the components.
    const independent = lift(
      count,
      expected ?? scope.newTypeEvar({ source: { origin: { kind: 'match-type', ofBranch: false }, loc: node.loc } }),
    );
    if (tryUnify(scope.pushAll(written).env, sigma, body.type, independent, 'leq'))
      cannotInferReturnType(env, sigma, scrutinee, node.loc);
    return finish({ context: binders, body: lift(binders.length - count, independent) });
  }
  return finish(
    stated
      ? { context: binders, body: stated }
      : constantMotive(scope, binders, lift(-count, expandEvars(sigma, body.type))),
  );

  function finish(motive: Telescope): Judgment {
    const branch = { context: written.map((decl) => scope.rename(decl)), body: body.term };
    const term = projected
      ? composeLambda(branch.context, branch.body)
      : withLoc(node.loc, () => buildCase(env, sigma, type, 'let', motive, scrutinee, [branch]));
    return scope.coerce({ term, type: resultType(motive, type, scrutinee) }, expected, node.loc);
  }
}
