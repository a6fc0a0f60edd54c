/** Gives finished definitions and assumptions to the kernel, and makes their names and arguments known. */
import { words } from '../base/doc';
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import { info } from '../base/messages';
import { variableRef, type Constant, type GlobalRef, type Ident, type Variable } from '../base/names';
import { PMap, PSet } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import type { EvarMap } from '../elaborate/evar-map';
import { checkNoEvars } from '../elaborate/pretype/elaborate';
import { finalizeUniverses, universesEntry, type UniverseDeclaration } from '../elaborate/universe-declaration';
import type { ConstantEntry, DefinitionEntry, UniversesEntry } from '../kernel/entries';
import { mkConst, type Term } from '../kernel/term';
import { mapTerm } from '../kernel/traversal';
import { inferType } from '../kernel/typing';
import { sideEffectsOf } from '../proof/side-effects';
import type { Attributes } from '../state/command';
import { termNames } from '../state/nametab';
import { defineObject, inSection } from '../state/objects';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import type { BindingKind } from '../syntax/glob';
import { declareArguments } from '../syntax/implicits';
import { declareLevelNames } from './universes';

/** `qualified` is what `Local` gives: `Import` does not shorten the name. `section` is for `Let` and `Variable`. */
export type Visibility = 'global' | 'qualified' | 'section';

/** What is known of a declaration before its terms are. */
export interface Heading {
  readonly name: Located<Ident>;
  /** The keyword, by which `Search is:Lemma` selects. */
  readonly kind: string;
  readonly visibility: Visibility;
  readonly polymorphic: boolean;
  readonly universes: UniverseDeclaration;
  readonly implicits: readonly BindingKind[];
  /** Runs once the global exists, to make it a coercion or an instance, say. */
  readonly then?: (session: Session, ref: GlobalRef) => void;
}

const kinds = new Table<PMap<Constant, string>>('declaration kinds', PMap.empty());

const kindObject = defineObject<{ readonly ref: Constant; readonly keyword: string }>({
  name: 'declaration kind',
  load: (session, { ref, keyword }) => session.setEntry(kinds, ref, keyword),
  discharge: (data) => data,
});

/** `Definition`, `Lemma`, `Instance`, `Scheme`, `Field`... */
export const declarationKind = (holder: HasTables, ref: Constant): string | undefined => kinds.get(holder).get(ref);

/** The `Let`s that were closed by `Qed`: later proofs do not see their bodies. */
export const opaqueVariables = new Table<PSet<Ident>>('opaque section definitions', PSet.empty());

const warnLocalDeclaration = defineWarning('local-declaration', 'scope');

/** `forSection` tells that the keyword is one like `Let`, which is meant for sections. */
export function visibilityOf(session: Session, attributes: Attributes, forSection: boolean): Visibility {
  const local = attributes.isLocal();
  if (!forSection) return local ? 'qualified' : 'global';
  if (local !== undefined) userError(`${local ? 'Local' : 'Global'} not allowed in this case`);
  if (inSection(session)) return 'section';
  warnLocalDeclaration(
    session,
    words(
      'Interpreting this declaration as if a global declaration prefixed by "Local", i.e. as a global declaration ' +
        'which shall not be available without qualification when imported.',
    ),
  );
  return 'qualified';
}

export function checkNewName(session: Session, { value: id, loc }: Located<Ident>): void {
  if (termNames.isDeclaredHere(session, id) || session.env.named.has(id)) userError(`${id} already exists.`, loc);
}

export interface ConstantOptions {
  readonly kind: string;
  readonly qualified?: boolean;
  readonly implicits?: readonly BindingKind[];
}

export function declareConstant(session: Session, id: Ident, entry: ConstantEntry, options: ConstantOptions): Constant {
  checkNewName(session, { value: id });
  const { safe, constant: ref } = session.safe.addConstant(id, entry);
  session.safe = safe;
  termNames.declare(session, id, ref, options.qualified ? { local: 'qualified' } : {});
  session.add(kindObject, { ref, keyword: options.kind });
  declareArguments(session, ref, options.implicits);
  return ref;
}

interface VariableEntry {
  readonly type: Term | null;
  readonly value: Term | null;
  readonly universes: UniversesEntry;
}

function declareVariable(
  session: Session,
  name: Located<Ident>,
  { type, value, universes }: VariableEntry,
  implicits: readonly BindingKind[],
): Variable {
  checkNewName(session, name);
  const id = name.value;
  const safe = session.safe.addSectionUniverses(universes);
  session.safe = safe.addVariable(id, type ?? inferType(safe.env, value!), value);
  const ref = variableRef(id);
  termNames.declare(session, id, ref, { local: 'section' });
  declareArguments(session, ref, implicits);
  return ref;
}

/** The body of a section's definition stays in the context, so none of its levels can be private. */
function allUniversesOf(entry: ConstantEntry): UniversesEntry {
  const { universes } = entry;
  const hidden = entry.kind === 'definition' && entry.privateUniverses;
  return hidden
    ? {
        ...universes,
        levels: [...universes.levels, ...hidden.levels],
        constraints: [...universes.constraints, ...hidden.constraints],
      }
    : universes;
}

/** `sigma` is where the entry's levels got their names. It says nothing and does not run the heading's `then`. */
export function declareEntry(session: Session, heading: Heading, sigma: EvarMap, entry: ConstantEntry): GlobalRef {
  const { name, kind, visibility, implicits } = heading;
  checkNewName(session, name);
  let ref: GlobalRef;
  if (visibility === 'section') {
    const value = entry.kind === 'definition' ? entry.body : null;
    ref = declareVariable(session, name, { type: entry.type, value, universes: allUniversesOf(entry) }, implicits);
    if (entry.kind === 'definition' && entry.opaque) session.update(opaqueVariables, (ids) => ids.add(name.value));
  } else ref = declareConstant(session, name.value, entry, { kind, qualified: visibility === 'qualified', implicits });
  declareLevelNames(session, visibility === 'section' ? null : name.value, sigma, entry.universes);
  return ref;
}

/**
 * Normalises the terms, which must have no unsolved variable, and settles their universes. The lemmas that `abstract`
 * proved on the way become constants.
 */
export function settle(
  session: Session,
  sigma: EvarMap,
  { polymorphic, universes: declared }: Pick<Heading, 'polymorphic' | 'universes'>,
  written: readonly Term[],
): { terms: Term[]; universes: UniversesEntry } {
  for (const term of written) checkNoEvars(session.env, sigma, term);
  const effects = sideEffectsOf(sigma).filter(({ constant }) => !session.env.findConstant(constant));
  const normal = finalizeUniverses(sigma, [...written, ...effects.flatMap(({ body, type }) => [body, type])]);
  const universes = universesEntry(sigma, polymorphic, declared);
  const withInstances = (term: Term): Term =>
    term.kind === 'Const' && effects.some(({ constant }) => constant === term.ref)
      ? mkConst(term.ref, universes.levels)
      : mapTerm(term, withInstances);
  const terms = polymorphic && effects.length > 0 ? normal.map(withInstances) : normal;
  effects.forEach(({ constant, opaque }, i) => {
    const [body, type] = terms.slice(written.length + 2 * i);
    declareConstant(
      session,
      constant.name.label,
      { kind: 'definition', body, type, opaque, universes },
      { kind: 'Lemma' },
    );
  });
  return { terms: terms.slice(0, written.length), universes };
}

export function definitionEntry(
  session: Session,
  sigma: EvarMap,
  heading: Pick<Heading, 'polymorphic' | 'universes'>,
  body: Term,
  type: Term | null,
): DefinitionEntry {
  const { terms, universes } = settle(session, sigma, heading, type ? [body, type] : [body]);
  return { kind: 'definition', body: terms[0], type: terms[1] ?? null, opaque: false, universes };
}

/** Runs the action under the checks that `#[bypass_check(...)]` leaves on. */
export function bypassing(attributes: Attributes): <T>(session: Session, action: () => T) => T {
  if (!attributes.take('bypass_check')) return (_, action) => action();
  const [guard, positivity, universes] = ['guard', 'positivity', 'universes'].map((check) =>
    attributes.flag('bypass_check', check),
  );
  return (session, action) => {
    const { flags } = session.env;
    session.safe = session.safe.withFlags({
      ...flags,
      checkGuard: guard === undefined ? flags.checkGuard : !guard,
      checkPositivity: positivity === undefined ? flags.checkPositivity : !positivity,
      checkUniverses: universes === undefined ? flags.checkUniverses : !universes,
    });
    const result = action();
    session.safe = session.safe.withFlags(flags);
    return result;
  };
}

export const announceDefined = (id: Ident): void => info(`${id} is defined`);
export const announceDeclared = (id: Ident): void => info(`${id} is declared`);

export function declareDefinition(
  session: Session,
  heading: Heading,
  sigma: EvarMap,
  body: Term,
  type: Term | null,
  using: readonly Ident[] | null = null,
): GlobalRef {
  const ref = declareEntry(session, heading, sigma, { ...definitionEntry(session, sigma, heading, body, type), using });
  announceDefined(heading.name.value);
  heading.then?.(session, ref);
  return ref;
}

export function declareAssumption(
  session: Session,
  heading: Heading,
  sigma: EvarMap,
  declared: Term,
  using: readonly Ident[] | null = null,
): GlobalRef {
  const [type] = finalizeUniverses(sigma, [declared]);
  const universes = universesEntry(sigma, heading.polymorphic, heading.universes);
  const ref = declareEntry(session, heading, sigma, { kind: 'parameter', type, universes, using });
  announceDeclared(heading.name.value);
  heading.then?.(session, ref);
  return ref;
}
