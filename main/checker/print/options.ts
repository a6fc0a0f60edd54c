/** The options and tables that govern how terms are printed. */
import { hov, join, space } from '../base/doc';
import { userError } from '../base/errors';
import type { Inductive } from '../base/names';
import { PSet } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import { showGlobal } from '../elaborate/show';
import type { Env } from '../kernel/env';
import { defineObject } from '../state/objects';
import { defineFlag, defineNumberOption, defineOptionTable } from '../state/options';
import type { Qualid } from '../state/nametab';
import { resolveInductive } from '../syntax/references';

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
};

// The front ends look this one up by name when they lay a message out.
defineNumberOption('Printing Width', null);
export const printingDepth = defineNumberOption('Printing Depth', null);

/** The environment with some printing flags changed. */
export function withPrinting(env: Env, changes: Partial<Record<keyof typeof printingFlags, boolean>>): Env {
  return Object.entries(changes).reduce(
    (changed, [name, value]) =>
      changed.withTables(printingFlags[name as keyof typeof printingFlags].with(changed, value)),
    env,
  );
}

/** A set of inductive types behind `Add Printing ...`. `refuse` says why a type cannot be a member. */
function inductiveTable(
  name: string,
  title: string,
  describe: (member: boolean) => string,
  refuse: (env: Env, inductive: Inductive) => string | null,
) {
  const table = new Table<PSet<Inductive>>(name, PSet.empty());
  const object = defineObject<{ readonly inductive: Inductive; readonly present: boolean }>({
    name,
    load: (session, { inductive, present }) =>
      session.update(table, (all) => (present ? all.add(inductive.canon) : all.delete(inductive.canon))),
  });
  const resolve = (env: Env, item: Qualid | string): Inductive => {
    const inductive =
      typeof item === 'string' ? userError(`The table ${name} holds types, not strings.`) : resolveInductive(env, item);
    const reason = refuse(env, inductive);
    return reason ? userError(reason) : inductive;
  };
  const has = (holder: HasTables, inductive: Inductive): boolean => table.get(holder).has(inductive.canon);
  defineOptionTable({
    name,
    change: (session, item, present) => session.add(object, { inductive: resolve(session.env, item), present }),
    test(session, item) {
      const inductive = resolve(session.env, item);
      return describe(has(session, inductive)).replace('%', showGlobal(session, inductive));
    },
    print(session) {
      const members = table
        .get(session)
        .values()
        .map((inductive) => showGlobal(session, inductive))
        .sort();
      return hov(0, title, space, members.length === 0 ? 'None' : join(members, space));
    },
  });
  return has;
}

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
