/** The options and tables that govern how terms are printed. */
import { userError } from '../base/errors';
import type { Inductive } from '../base/names';
import { PSet } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import { showGlobal } from '../elaborate/show';
import type { Env } from '../kernel/env';
import { defineObject } from '../state/objects';
import { tableDoc, defineFlag, defineNumberOption, defineOptionTable } from '../state/options';
import type { Qualid } from '../state/nametab';
import { resolveGlobal, resolveInductive } from '../syntax/references';
import { DEFAULT_WIDTH } from '../base/layout';
import type { GlobalRef } from '../base/names';
import { compareGlobals } from '../state/nametab';
import { findCoercion } from '../elaborate/coercion/graph';

export const printingFlags = {
  all: defineFlag('Printing All', false),
  notations: defineFlag('Printing Notations', true),
  rawLiterals: defineFlag('Printing Raw Literals', false),
  implicit: defineFlag('Printing Implicit', false),
  defensive: defineFlag('Printing Implicit Defensive', true),
  coercions: defineFlag('Printing Coercions', false),
  universes: defineFlag('Printing Universes', false),
  projections: defineFlag('Printing Projections', false),
  projectionParameters: defineFlag('Printing Primitive Projection Parameters', false),
  projectionsAsMatches: defineFlag('Printing Unfolded Projection As Match', false),
  records: defineFlag('Printing Records', true),
  parentheses: defineFlag('Printing Parentheses', false),
  implicitTypes: defineFlag('Printing Use Implicit Types', true),
  evarInstances: defineFlag('Printing Existential Instances', false),
  nestedPatterns: defineFlag('Printing Matching', true),
  wildcards: defineFlag('Printing Wildcard', true),
  inferableReturnTypes: defineFlag('Printing Synth', true),
  factorizedClauses: defineFlag('Printing Factorizable Match Patterns', true),
  defaultClause: defineFlag('Printing Allow Match Default Clause', true),
  floats: defineFlag('Printing Float', true),
  compactContexts: defineFlag('Printing Compact Contexts', false),
  goalNames: defineFlag('Printing Goal Names', false),
  goalTags: defineFlag('Printing Goal Tags', false),
  unfocused: defineFlag('Printing Unfocused', false),
  dependentEvars: defineFlag('Printing Dependent Evars Line', false),
};

// The front ends look this one up by name when they lay a message out.
defineNumberOption('Printing Width', DEFAULT_WIDTH, { combine: (_, given) => given ?? DEFAULT_WIDTH });
const DEFAULT_DEPTH = 50;
export const printingDepth = defineNumberOption('Printing Depth', DEFAULT_DEPTH, {
  combine: (_, given) => given ?? DEFAULT_DEPTH,
});
export const hypothesesLimit = defineNumberOption('Hyps Limit', null);

/** The environment with some printing flags changed. */
export function withPrinting(env: Env, changes: Partial<Record<keyof typeof printingFlags, boolean>>): Env {
  return Object.entries(changes).reduce(
    (changed, [name, value]) =>
      changed.withTables(printingFlags[name as keyof typeof printingFlags].with(changed, value)),
    env,
  );
}

/** A set of globals behind `Add Printing ...`. `resolve` refuses those that cannot be members. */
function globalsTable(
  name: string,
  title: string,
  describe: (member: boolean) => string,
  resolve: (env: Env, item: Qualid) => GlobalRef,
) {
  const table = new Table<PSet<GlobalRef>>(name, PSet.empty());
  // The field keeps the name that compiled files know it by.
  const object = defineObject<{ readonly inductive: GlobalRef; readonly present: boolean }>({
    name,
    open: (session, { inductive: { canon }, present }) =>
      session.update(table, (all) => (present ? all.add(canon) : all.delete(canon))),
  });
  const member = (env: Env, item: Qualid | string): GlobalRef =>
    typeof item === 'string'
      ? userError(`There is no string-valued table with this name: "${name}".`)
      : resolve(env, item);
  const has = (holder: HasTables, ref: GlobalRef): boolean => table.get(holder).has(ref.canon);
  defineOptionTable({
    name,
    change: (session, item, present) => session.add(object, { inductive: member(session.env, item), present }),
    test(session, item) {
      const ref = member(session.env, item);
      return describe(has(session, ref)).replace('%', () => showGlobal(session, ref));
    },
    print: (session) =>
      tableDoc(
        title,
        table
          .get(session)
          .values()
          .sort(compareGlobals)
          .reverse()
          .map((ref) => showGlobal(session, ref)),
      ),
  });
  return has;
}

/** `refuse` says why a type cannot be a member. */
const inductiveTable = (
  name: string,
  title: string,
  describe: (member: boolean) => string,
  refuse: (env: Env, inductive: Inductive) => string | null,
) =>
  globalsTable(name, title, describe, (env, item) => {
    const inductive = resolveInductive(env, item);
    const reason = refuse(env, inductive);
    return reason ? userError(reason) : inductive;
  });

const needsConstructors = (count: number, reason: string) => (env: Env, inductive: Inductive) =>
  env.inductive(inductive).constructors.length === count ? null : reason;
const not = (member: boolean) => (member ? '' : 'not ');
const needsRecord = needsConstructors(1, 'This type is not a structure type.');

export const printsAsIf = inductiveTable(
  'Printing If',
  "Types leading to pretty-printing of Cases using a `if' form:",
  (member) => `Cases on elements of % are ${not(member)}printed using a \`if' form`,
  needsConstructors(2, 'This type cannot be seen as a boolean type.'),
);
export const printsAsLet = inductiveTable(
  'Printing Let',
  "Types leading to a pretty-printing of Cases using a `let' form:",
  (member) => `Cases on elements of % are ${not(member)}printed using a \`let' form`,
  needsConstructors(1, 'This type cannot be seen as a tuple type.'),
);
export const printsAsRecord = inductiveTable(
  'Printing Record',
  'Types leading to pretty-printing using record notation:',
  (member) => `Terms of type % are ${not(member)}printed using record notation`,
  needsRecord,
);
export const printsAsConstructor = inductiveTable(
  'Printing Constructor',
  'Types leading to pretty-printing using constructor form:',
  (member) => `Terms of type % are ${not(member)}printed using constructor form`,
  needsRecord,
);

export const printsAsCoercion = globalsTable(
  'Printing Coercion',
  'Explicitly printed coercions:',
  (member) => `Explicit printing of coercion % is ${member ? 'set' : 'unset'}`,
  (env, item) => {
    const ref = resolveGlobal(env, item);
    return findCoercion(env, ref) ? ref : userError(`${showGlobal(env, ref)} is not a coercion.`, item.loc);
  },
);
