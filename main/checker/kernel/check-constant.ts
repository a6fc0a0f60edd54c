/** Turns the entry of a constant into a checked declaration. */
import { enumeration } from '../base/doc';
import { userError } from '../base/errors';
import type { Ident } from '../base/names';
import { Opaque } from '../base/opaque';
import { convertible } from './conversion';
import type { ConstantBody, ConstantDefinition } from './declarations';
import { sectionVariablesOf } from './dependencies';
import type { ConstantEntry, DefinitionEntry, PrimitiveEntry } from './entries';
import type { Env } from './env';
import { typingError } from './errors';
import { NO_SUBSTITUTION } from './module-substitution';
import { PRIMITIVE_OPERATIONS } from './primitives';
import type { Term } from './term';
import { checkType, inferJudgment, inferTypeSort } from './typing';
import { abstractionOf, declareUniverses, withBoundUniverses } from './universe-checks';
import { boundInstance } from './universes';

/** The variables of the type, and those declared by `Proof using` or else those of the body. */
function dependencies(env: Env, type: Term, body: Term | null, using: readonly Ident[] | null | undefined): Ident[] {
  if (!using) return sectionVariablesOf(env, body ? [type, body] : [type]);
  const declared = sectionVariablesOf(env, [type], using);
  const missing = sectionVariablesOf(env, body ? [body] : []).filter((id) => !declared.includes(id));
  if (missing.length > 0) {
    const subject = missing.length > 1 ? 'variables are' : 'variable is';
    userError([`The following section ${subject} used but not declared: `, enumeration(missing), '.']);
  }
  return declared;
}

function checkBody(env: Env, entry: DefinitionEntry, type: Term): Term {
  const hidden = entry.privateUniverses;
  if (!hidden) return checkType(env, entry.body, type);
  if (!entry.opaque) userError('Only an opaque proof can have private universes.');
  const inner = declareUniverses(env, hidden, false);
  // The statement must hold for every instance, so the proof may not constrain the public levels further.
  const mentioned = hidden.constraints
    .flatMap(({ left, right }) => [left, right])
    .filter((level) => env.universes.has(level));
  const constraints = inner.universes
    .constraintsFor(new Set(mentioned))
    .filter((constraint) => !env.universes.checkAll([constraint]));
  if (constraints.length > 0) typingError(env, { kind: 'unsatisfied-constraints', constraints });
  return checkType(inner, entry.body, type);
}

function checkPrimitive(outer: Env, entry: PrimitiveEntry): ConstantBody {
  const operation = PRIMITIVE_OPERATIONS.get(entry.operation) ?? userError(`Unknown primitive ${entry.operation}.`);
  if (outer.named.length > 0) userError('Declaring a primitive is not allowed in sections.');
  const abstraction = abstractionOf(entry.universes);
  const universes = operation.levelCount > 0 ? { names: ['u'], constraints: [] } : null;
  const env = withBoundUniverses(outer, universes);
  const expected = operation.type(env, boundInstance(universes));
  const type = entry.type ? inferTypeSort(env, abstraction.term(entry.type)).type : expected;
  if (!convertible(env, type, expected))
    userError(`The type given to the primitive ${entry.operation} is not its own.`);
  const definition: ConstantBody['definition'] = operation.value
    ? { kind: 'defined', body: operation.value }
    : { kind: 'primitive', operation: entry.operation };
  return { type, relevant: true, definition, universes, sectionVariables: [], flags: env.flags };
}

/** The entry's monomorphic universes must already be in `outer`. */
export function checkConstant(outer: Env, entry: ConstantEntry): ConstantBody {
  if (entry.kind === 'primitive') return checkPrimitive(outer, entry);
  const env = entry.universes.kind === 'polymorphic' ? declareUniverses(outer, entry.universes, false) : outer;
  const abstraction = abstractionOf(entry.universes);
  const inferred = entry.kind === 'definition' && !entry.type ? inferJudgment(env, entry.body) : null;
  const { type, sort } = inferTypeSort(env, entry.type ?? inferred!.type);
  let body: Term | null = null;
  let definition: ConstantDefinition;
  if (entry.kind === 'parameter') definition = { kind: 'undefined', inline: entry.inline ?? null };
  else {
    body = inferred?.term ?? checkBody(env, entry, type);
    const abstracted = abstraction.term(body);
    definition = entry.opaque
      ? { kind: 'opaque', proof: Opaque.of(abstracted), pending: NO_SUBSTITUTION }
      : { kind: 'defined', body: abstracted };
  }
  return {
    type: abstraction.term(type),
    relevant: sort.kind !== 'SProp',
    definition,
    universes: abstraction.universes,
    sectionVariables: dependencies(env, type, body, entry.using),
    flags: env.flags,
  };
}
