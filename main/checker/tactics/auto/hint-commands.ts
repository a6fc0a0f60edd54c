/** `Hint Resolve` and its kin, `Create HintDb` and `Remove Hints`. */
import { enumeration, hov, plural, words } from '../../base/doc';
import { userError } from '../../base/errors';
import { info } from '../../base/messages';
import { EvarMap } from '../../elaborate/evar-map';
import { patternHead, type TermPattern } from '../../elaborate/pattern';
import { patternOfGlob } from '../../elaborate/pattern-build';
import { elaborate } from '../../elaborate/pretype/elaborate';
import { OPEN } from '../../elaborate/pretype/options';
import { toEvaluable } from '../../elaborate/reduce/evaluable';
import { showGlobal } from '../../elaborate/show';
import { finalizeUniverses } from '../../elaborate/universe-declaration';
import { whnfProds } from '../../elaborate/whnf';
import { typeOfGlobal } from '../../kernel/inductive';
import { NO_INSTANCE } from '../../kernel/sorts';
import { HAS_LEVEL, type Term } from '../../kernel/term';
import type { Attributes } from '../../state/command';
import type { Qualid } from '../../state/nametab';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import type { Expr } from '../../syntax/expr';
import { ident, natural, qualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, choice, Entry, seq } from '../../syntax/grammar/entry';
import { FAIL, many1, opt, parser, rule, type Parser } from '../../syntax/grammar/parser';
import { constr } from '../../syntax/grammar/terms';
import { intern } from '../../syntax/intern/intern';
import { resolveGlobal, resolveInductive } from '../../syntax/references';
import { mapCut, type Cut } from './cuts';
import { globalsOf, hintLocality, recordChange, type DatabaseChange } from './hint-objects';
import {
  immediateHint,
  NO_HINT_INFO,
  resolveHints,
  showHint,
  statementOf,
  undeterminedVariables,
  unfoldHint,
  unusableLemma,
  type Hint,
  type HintInfo,
  type HintLemma,
} from './hints';
import { abstractEvars } from './local-hints';

const warnNoDatabase = defineWarning('implicit-core-hint-db', 'deprecated');
const warnSectionHint = defineWarning('non-local-section-hint', 'automation');
const warnTermAsHint = defineWarning('fragile-hint-constr', 'automation');

/** `: a b`, or nothing. */
export const hintDatabases: Parser<string[]> = opt(after(':', many1(ident))).map((names) => names ?? []);

export interface RawHintInfo {
  readonly priority: number | null;
  readonly pattern: Expr | null;
}

/** `| 3 pattern`, or nothing. */
export const hintInfo: Parser<RawHintInfo> = opt(
  seq(['|', opt(natural), opt(constr)], (priority, pattern): RawHintInfo => ({ priority, pattern })),
).map((given) => given ?? { priority: null, pattern: null });

export const internHintInfo = ({ env }: Session, { priority, pattern }: RawHintInfo): HintInfo => ({
  priority,
  pattern: pattern && patternOfGlob(env, intern(env, pattern, { patternMode: true })),
});

/** A command that makes these changes to each database that it names. */
function changing(databases: readonly string[], changes: (session: Session, attributes: Attributes) => DatabaseChange) {
  return (session: Session, attributes: Attributes): void => {
    if (databases.length === 0)
      warnNoDatabase(
        session,
        words(
          'Adding and removing hints in the core database implicitly is deprecated. Please specify a hint database.',
        ),
      );
    const given = attributes.locality();
    const locality = given ?? hintLocality(session, given);
    attributes.polymorphic(session);
    const change = changes(session, attributes);
    if (change.kind === 'add' || change.kind === 'remove') hintLocality(session, locality);
    else if (locality !== 'local' && globalsOf(change).some(({ kind }) => kind === 'Variable'))
      warnSectionHint(
        session,
        words(
          'This hint is not local but depends on a section variable. It will disappear when the section is closed.',
        ),
      );
    recordChange(session, databases.length > 0 ? databases : ['core'], locality, change);
  };
}

export const addingHints = (
  databases: readonly string[],
  hints: (session: Session, attributes: Attributes) => Hint[],
) => changing(databases, (session, attributes) => ({ kind: 'add', hints: hints(session, attributes) }));

/** A closed term as a lemma. Its universes become global, unless each use is to renew them. */
export function lemmaOfTerm(session: Session, sigma: EvarMap, given: Term, polymorphic: boolean): HintLemma {
  const [term] = finalizeUniverses(sigma, [given]);
  const universes = sigma.universes.context();
  if (polymorphic && term.flags & HAS_LEVEL) return { term, universes };
  session.safe = session.safe.addUniverses(universes);
  return { term, universes: null };
}

type WrittenLemma = { readonly name: Qualid } | { readonly expr: Expr };
const writtenLemma = choice<WrittenLemma>(
  rule([qualid], (name) => ({ name })),
  rule([constr], (expr) => ({ expr })),
);

/** The lemma, and a state that knows its universes. */
function readLemma(session: Session, attributes: Attributes, written: WrittenLemma): [HintLemma, EvarMap] {
  const { env } = session;
  const sigma = EvarMap.fromEnv(env);
  if ('name' in written) return [{ ref: resolveGlobal(env, written.name) }, sigma];
  warnTermAsHint(
    session,
    words('Declaring arbitrary terms as hints is fragile; it is recommended to declare a toplevel constant instead'),
  );
  const { term } = elaborate(env, sigma, intern(env, written.expr), null, OPEN);
  return [lemmaOfTerm(session, sigma, abstractEvars(env, sigma, term, 0), attributes.polymorphic(session)), sigma];
}

export function hintsToResolve({ env }: Session, sigma: EvarMap, lemma: HintLemma, given: HintInfo): Hint[] {
  const hints = resolveHints(env, sigma, lemma, given);
  if (hints.length === 0) unusableLemma(env, sigma, lemma);
  for (const hint of hints) {
    if (hint.action.kind !== 'eapply') continue;
    const name = 'ref' in lemma ? showGlobal(env, lemma.ref) : showHint(env, sigma, hint);
    const open = undeterminedVariables(env, sigma, statementOf(env, hint.action));
    const variables = plural(open.length, 'variable');
    info(
      hov(
        0,
        'The hint ',
        name,
        words(' will only be used by eauto, because applying '),
        name,
        words(` would leave ${variables} `),
        enumeration(open),
        words(` as unresolved existential ${variables}.`),
      ),
    );
  }
  return hints;
}

defineCommand(['Hint', 'Resolve', many1(writtenLemma), hintInfo, hintDatabases], (lemmas, raw, databases) =>
  addingHints(databases, (session, attributes) =>
    lemmas.flatMap((written) => {
      const [lemma, sigma] = readLemma(session, attributes, written);
      return hintsToResolve(session, sigma, lemma, internHintInfo(session, raw));
    }),
  ),
);

defineCommand(['Hint', 'Immediate', many1(writtenLemma), hintDatabases], (lemmas, databases) =>
  addingHints(databases, (session, attributes) =>
    lemmas.map((written) => {
      const [lemma, sigma] = readLemma(session, attributes, written);
      return immediateHint(session.env, sigma, lemma);
    }),
  ),
);

defineCommand(['Hint', 'Constructors', many1(qualid), hintDatabases], (names, databases) =>
  addingHints(databases, (session) =>
    names.flatMap((name) => {
      const inductive = resolveInductive(session, name);
      const sigma = EvarMap.fromEnv(session.env);
      return session.env
        .inductive(inductive)
        .constructors.flatMap((_, i) => hintsToResolve(session, sigma, { ref: inductive.construct(i) }, NO_HINT_INFO));
    }),
  ),
);

export const resolveEvaluable = ({ env }: Session, name: Qualid) =>
  toEvaluable(env, resolveGlobal(env, name), name.loc);

defineCommand(['Hint', 'Unfold', many1(qualid), hintDatabases], (names, databases) =>
  addingHints(databases, (session) => names.map((name) => unfoldHint(resolveEvaluable(session, name)))),
);

for (const word of ['Transparent', 'Opaque']) {
  const transparent = word === 'Transparent';
  defineCommand(['Hint', word, many1(qualid), hintDatabases], (names, databases) =>
    changing(databases, (session) => ({
      kind: 'transparency',
      targets: names.map((name) => resolveEvaluable(session, name)),
      transparent,
    })),
  );
  defineCommand(['Hint', 'Constants', word, hintDatabases], (databases) =>
    changing(databases, () => ({ kind: 'transparency', targets: 'constants', transparent })),
  );
  defineCommand(['Hint', 'Variables', word, hintDatabases], (databases) =>
    changing(databases, () => ({ kind: 'transparency', targets: 'variables', transparent })),
  );
}

/** The lexer joins signs that are written together when a notation has made a keyword of them, as with `++`. */
const modeSigns = parser('mode', (input) => (/^[-+!]+$/.test(input.peek().text) ? input.next().text : FAIL));

defineCommand(['Hint', 'Mode', qualid, many1(modeSigns), hintDatabases], (name, signs, databases) =>
  changing(databases, (session) => {
    const { env } = session;
    const head = resolveGlobal(env, name);
    const mode = [...signs.join('')] as ('+' | '!' | '-')[];
    const { length } = whnfProds(env, EvarMap.fromEnv(env), typeOfGlobal(env, head, NO_INSTANCE)).context;
    if (length !== mode.length)
      userError(`${showGlobal(env, head)} has ${length} arguments while the mode declares ${mode.length}.`);
    return { kind: 'mode', head, mode };
  }),
);

const cutExpression = new Entry<Cut<Qualid>>('hints_path');
const cutAtom = choice<Cut<Qualid>>(
  rule(['(', cutExpression, ')'], (cut) => cut),
  rule(['emp'], () => ({ kind: 'nothing' })),
  rule(['eps'], () => ({ kind: 'empty' })),
  rule(['_'], () => ({ kind: 'any' })),
  rule([many1(qualid)], (names) => ({ kind: 'hints', names })),
);
cutExpression.add(
  rule([cutExpression, '*'], (body) => ({ kind: 'star', body })),
  rule([cutExpression, '|', cutExpression], (first, second) => ({ kind: 'either', first, second })),
  rule([cutExpression, cutAtom], (first, second) => ({ kind: 'sequence', first, second })),
  rule([cutAtom], (cut) => cut),
);

defineCommand(['Hint', 'Cut', '[', cutExpression, ']', hintDatabases], (cut, databases) =>
  changing(databases, (session) => ({ kind: 'cut', cut: mapCut(cut, (name) => resolveGlobal(session, name)) })),
);

export function addExternHint(
  session: Session,
  attributes: Attributes,
  databases: readonly string[],
  cost: number,
  pattern: TermPattern | null,
  body: unknown,
): void {
  const head =
    pattern &&
    (patternHead(pattern) ??
      userError(
        words(
          'Head pattern or sub-pattern must be a global constant, a section variable, an if, case, or let expression, an application, or a projection.',
        ),
      ));
  addingHints(databases, () => [{ head, cost, pattern, action: { kind: 'extern', body } }])(session, attributes);
}

defineCommand(['Remove', 'Hints', many1(qualid), hintDatabases], (names, databases) =>
  changing(databases, (session) => ({ kind: 'remove', names: names.map((name) => resolveGlobal(session, name)) })),
);

defineCommand(
  ['Create', 'HintDb', ident, opt('discriminated')],
  (name, discriminated) => (session, attributes) =>
    recordChange(session, [name], attributes.isLocal() ? 'local' : 'global', { kind: 'create', discriminated }),
);
