/** Elaborates an application: each argument in turn against the function's type, and then the result. */
import { spanning } from '../../base/loc';
import { ANONYMOUS, type Name } from '../../base/names';
import type { Env } from '../../kernel/env';
import { isTemplate } from '../../kernel/inductive';
import { instantiateRange } from '../../kernel/substitution';
import { argsOf, HAS_EVAR, headOf, mkApp, mkProj, type ConstTerm, type Term } from '../../kernel/term';
import { mapTerm } from '../../kernel/traversal';
import type { Glob, GlobApp } from '../../syntax/glob';
import { bidirectionalHint } from '../../syntax/implicits';
import { recordOfField } from '../../syntax/records';
import { coerceToFunction } from '../coercion/coerce';
import { illTyped } from '../errors';
import type { EvarMap } from '../evar-map';
import { findInductive } from '../inductive-types';
import { typeOf } from '../retyping';
import { refOf, view, type Judgment } from '../terms';
import { refreshUniverses } from '../unify/refresh';
import { unify } from '../unify/unify';
import type { Scope } from './context';

function primitiveProjectionOf(env: Env, { ref }: ConstTerm) {
  const record = recordOfField(env, ref);
  const fields = record && env.inductive(record.inductive).projections;
  const index = fields ? fields.findIndex(({ label }) => label === ref.name.label) : -1;
  return record && index >= 0 ? record.inductive.projection(record.paramCount, index, ref.name.label) : null;
}

/** An application, in which the constant of a primitive projection that has its record becomes the projection. */
export function applyOrProject(env: Env, fn: Term, args: readonly Term[]): Term {
  const applied = mkApp(fn, args);
  const head = headOf(applied);
  const projection = head.kind === 'Const' && primitiveProjectionOf(env, head);
  const all = argsOf(applied);
  if (!projection || all.length <= projection.paramCount) return applied;
  return mkApp(mkProj(projection, false, all[projection.paramCount]), all.slice(projection.paramCount + 1));
}

/** A `_` is displayed under the name of the parameter that it is given for. */
function nameAfterParameter(sigma: EvarMap, arg: Term, name: Name): void {
  if (name === ANONYMOUS || arg.kind !== 'Evar' || !sigma.isUndefined(arg.id)) return;
  const { origin, loc } = sigma.info(arg.id).source;
  if (origin.kind === 'placeholder' && !origin.name)
    sigma.update(arg.id, { source: { origin: { ...origin, name }, loc } });
}

/** In `Program`, the parameters of a constructor are those of the expected type, before any argument is looked at. */
function expectedParameters({ env, sigma, flags }: Scope, fn: Term, expected: Term | null): readonly Term[] {
  const family = flags.program && expected && fn.kind === 'Construct' && findInductive(env, sigma, expected);
  return family && family.inductive.canon === fn.ref.inductive.canon ? family.params : [];
}

export function elaborateApplication(
  scope: Scope,
  { head, args: written, loc }: GlobApp,
  expected: Term | null,
): Judgment {
  const { env, sigma, flags } = scope;
  let { term: fn, type } = scope.elaborate(head, null);
  const ref = expected && refOf(sigma, fn);
  // After `Arguments f _ & _`, the later arguments wait until the result has met the expected type.
  const eagerCount = (ref ? bidirectionalHint(env, ref) : undefined) ?? written.length;
  const delayed: { hole: Term; type: Term; glob: Glob }[] = [];
  const parameters = expectedParameters(scope, fn, expected);

  // `type` is that of `fn` applied to `args`, under a binder for each of them.
  let args: Term[] = [];
  for (const [position, glob] of written.entries()) {
    if (type.kind !== 'Prod') {
      const partial = { term: applyOrProject(env, fn, args), type: instantiateRange(type, args, 0, args.length) };
      const coerced = coerceToFunction(env, sigma, partial, {
        program: flags.program,
        classes: flags.classes !== 'no',
      });
      if (!coerced) {
        const problem = { kind: 'not-a-function', fn: partial, args: [scope.elaborate(glob, null)] } as const;
        return illTyped(env, sigma, problem, spanning(head.loc, glob.loc));
      }
      [fn, type, args] = [coerced.term, coerced.type, []];
    }
    const product = type as Term & { kind: 'Prod' };
    const domain = instantiateRange(product.type, args, 0, args.length);
    const arg =
      position < eagerCount
        ? scope.elaborate(glob, domain).term
        : scope.newEvar(domain, { source: { origin: { kind: 'internal' }, loc } });
    if (position >= eagerCount) delayed.push({ hole: arg, type: domain, glob });
    if (position < parameters.length) unify(env, sigma, arg, parameters[position]);
    nameAfterParameter(sigma, arg, product.binder.name);
    args.push(arg);
    type = product.body;
  }

  let term = applyOrProject(env, view(sigma, fn), args);
  const inductive = headOf(term);
  const template = inductive.kind === 'Ind' && isTemplate(env, inductive.ref);
  if (template) term = refreshUniverses(env, sigma, term, 'geq');
  type = template ? typeOf(env, sigma, term) : instantiateRange(type, args, 0, args.length);
  const result = scope.coerce({ term, type }, expected, loc);
  if (delayed.length === 0) return result;

  const given = new Map<Term, Term>();
  for (const { hole, type: domain, glob } of delayed) {
    given.set(hole, scope.elaborate(glob, domain).term);
    unify(env, sigma, hole, given.get(hole)!);
  }
  const restore = (t: Term): Term => given.get(t) ?? (t.flags & HAS_EVAR ? mapTerm(t, restore) : t);
  return { term: restore(result.term), type: result.type };
}
