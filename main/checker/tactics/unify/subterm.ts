/** Finds the subterms that unify with a pattern, outermost and leftmost first. */
import { CoqError } from '../../base/errors';
import type { GlobalRef } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table } from '../../base/table';
import type { EvarMap, EvarSnapshot } from '../../elaborate/evar-map';
import { equalIgnoringUniverses, equalTerms, expandEvars, refOf } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import { HAS_EVAR, HAS_META, headOf, mkApp, type Term } from '../../kernel/term';
import { someChild, stripCasts } from '../../kernel/traversal';
import { defineObject } from '../../state/objects';
import { defineFlag } from '../../state/options';
import { NoOccurrence } from './errors';
import { tryArgumentwise, tryFirstOrder } from './first-order';
import type { UnifyFlags } from './flags';

export const keyedUnification = defineFlag('Keyed Unification', false);

/** What keyed unification files a term under: its head, or else the kind of its head. */
export type Key = GlobalRef | string;
export const equivalentKeys = new Table<PMap<Key, readonly Key[]>>('equivalent keys', PMap.empty());
const canonicalKey = (key: Key): Key => (typeof key === 'string' ? key : key.canon);

export const equivalentKeysObject = defineObject<readonly [Key, Key]>({
  name: 'equivalent-keys',
  load(session, keys) {
    const [a, b] = keys.map(canonicalKey);
    session.update(equivalentKeys, (all) =>
      all.update(a, (old = []) => [...old, b]).update(b, (old = []) => [...old, a]),
    );
  },
  discharge: (keys, end) => (keys.some((key) => typeof key !== 'string' && end.isLocal(key)) ? null : keys),
});

export function keyOf(sigma: EvarMap, term: Term): Key | null {
  const head = headOf(stripCasts(term));
  if (head.kind === 'Meta' || head.kind === 'Evar') return null;
  if (head.kind === 'Cast') return keyOf(sigma, head);
  return head.kind === 'Proj' ? head.projection.constant.canon : (refOf(sigma, head)?.canon ?? head.kind);
}

/** Whether `test` holds of a subterm that has no bound variable. The motive of a match is not searched. */
function someCandidate(term: Term, test: (subterm: Term) => boolean): boolean {
  const visit = (part: Term): boolean => {
    const subterm = stripCasts(part);
    if (subterm.kind === 'Evar') return false;
    if (subterm.loose === 0 && test(subterm)) return true;
    switch (subterm.kind) {
      case 'App': {
        const { head, args } = subterm;
        return visit(mkApp(head, args.slice(0, -1))) || visit(args[args.length - 1]);
      }
      case 'Case':
        return visit(subterm.scrutinee) || subterm.branches.some((branch) => visit(branchBody(branch)));
      case 'LetIn':
        return visit(subterm.value) || visit(subterm.body);
      default:
        return someChild(subterm, visit);
    }
  };
  return visit(term);
}

/** The binders of a branch are not subterms that the user sees. */
const branchBody = (branch: Term): Term => (branch.kind === 'Lambda' ? branchBody(branch.body) : branch);

/** The first subterm that unifies with the pattern. */
export function unifyWithSubterm(
  env: Env,
  sigma: EvarMap,
  pattern: Term,
  term: Term,
  flags: UnifyFlags,
): Term | CoqError {
  const keyed = keyedUnification.get(env);
  const key = keyed ? keyOf(sigma, pattern) : null;
  const hasKey = (subterm: Term): boolean => {
    const other = keyOf(sigma, subterm);
    return (
      other !== null &&
      (other === key ||
        !!equivalentKeys
          .get(env)
          .get(other)
          ?.includes(key as Key))
    );
  };
  // Without unknowns or unfolding, unification is comparison, which spares most subterms the unifier's set-up.
  const isGround = (part: Term) => !(part.flags & (HAS_META | HAS_EVAR));
  const sought = expandEvars(sigma, pattern);
  const { closedConversion, delta, rigidAtTop } = flags.core;
  const isLiteral = !keyed && !closedConversion && delta.isEmpty && !rigidAtTop && isGround(sought);
  let found: Term | undefined;
  someCandidate(expandEvars(sigma, term), (subterm) => {
    if (key && !hasKey(subterm)) return false;
    if (isLiteral && isGround(subterm) && !equalIgnoringUniverses(sigma, sought, subterm)) return false;
    const failure = keyed
      ? tryArgumentwise(env, sigma, pattern, subterm, flags)
      : tryFirstOrder(env, sigma, 'eq', pattern, subterm, flags);
    if (!failure) found = subterm;
    return !failure;
  });
  return found ?? new NoOccurrence(env, sigma.fork(), pattern);
}

/** The state of `sigma` for each distinct subterm that unifies with the pattern, from the last to the first. */
export function unifiersOfSubterms(
  env: Env,
  sigma: EvarMap,
  pattern: Term,
  term: Term,
  flags: UnifyFlags,
): EvarSnapshot[] {
  const start = sigma.snapshot();
  const seen: Term[] = [];
  const states: EvarSnapshot[] = [];
  someCandidate(expandEvars(sigma, term), (subterm) => {
    if (
      seen.some((other) => equalTerms(sigma, other, subterm)) ||
      tryFirstOrder(env, sigma, 'eq', pattern, subterm, flags)
    )
      return false;
    seen.push(subterm);
    states.unshift(sigma.snapshot());
    sigma.restore(start);
    return false;
  });
  return states;
}
