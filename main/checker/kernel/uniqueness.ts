/**
 * Definitional UIP: a match on a proof of a strict proposition like equality reduces, whatever the proof, when the indices
 * of its type are those of the only constructor. Values do not record their types, so this works them out.
 */
import { convertValues } from './conversion';
import { typeOfGlobal } from './inductive';
import type { Machine } from './machine';
import { instantiateLevels } from './substitution';
import type { CaseTerm, FixTerm, IndTerm, ProdTerm, ProjTerm } from './term';
import { bind, Shape, type Bindings, type Value } from './values';

interface Family {
  readonly head: IndTerm;
  /** What the block's parameters stand for, their local definitions included. */
  readonly params: Bindings | null;
  readonly indices: readonly Value[];
}

function familyOf(machine: Machine, stuck: Value): Family | null {
  const type = typeOf(machine, stuck);
  const { term: head, args } = type ? machine.forceFully(type) : stuck;
  if (!type || head.kind !== 'Ind') return null;
  let params: Bindings | null = null;
  let used = 0;
  for (const { value } of machine.env.block(head.ref.block).params)
    params = bind(value ? machine.delay(instantiateLevels(value, head.instance), params) : args[used++], params);
  return { head, params, indices: args.slice(used) };
}

function typeOfHead(machine: Machine, { shape, term, bindings, inner, level }: Value): Value | null {
  const { env } = machine;
  switch (shape) {
    case Shape.Variable:
      if (level >= 0 && level < env.relCount) return machine.delay(env.relType(env.relCount - level), null);
      return bindings?.value ?? null;
    case Shape.Atom:
      if (term.kind === 'Var') return machine.delay(env.variable(term.id).type, null);
      return term.kind === 'Const' ? machine.delay(typeOfGlobal(env, term.ref, term.instance), null) : null;
    case Shape.Fix:
      return machine.delay((term as FixTerm).block.types[(term as FixTerm).index], bindings);
    case Shape.Case: {
      const family = familyOf(machine, inner!);
      return family && machine.apply(machine.delay((term as CaseTerm).motive, bindings), [...family.indices, inner!]);
    }
    case Shape.Projection: {
      const family = familyOf(machine, inner!);
      const { type } = env.projection((term as ProjTerm).projection);
      return family && machine.delay(instantiateLevels(type, family.head.instance), bind(inner!, family.params));
    }
    default:
      return null;
  }
}

/** Null when it cannot be told, which leaves the match as it is. */
function typeOf(machine: Machine, stuck: Value): Value | null {
  let type = typeOfHead(machine, stuck);
  for (const arg of stuck.args) {
    const product = type && machine.forceFully(type);
    if (product?.shape !== Shape.Product) return null;
    type = machine.delay((product.term as ProdTerm).body, bind(arg, product.bindings));
  }
  return type;
}

/** Whether the only constructor of the proof's inductive type has the same type as the proof. */
export function isCanonicalProof(machine: Machine, proof: Value): boolean {
  const family = familyOf(machine, proof);
  if (!family) return false;
  const { head, params, indices } = family;
  return machine.env
    .constructorBody(head.ref.construct(0))
    .indices.every((index, i) =>
      convertValues(machine, machine.delay(instantiateLevels(index, head.instance), params), indices[i]),
    );
}
