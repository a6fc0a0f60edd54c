/** The commands that define, show and locate tactics, and those that give tactics to the hint databases. */
import { hov, hv, join, newline, space, vbox, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { info, notice } from '../../base/messages';
import type { KernelName } from '../../base/names';
import { patternVariables } from '../../elaborate/pattern';
import type { Env } from '../../kernel/env';
import { qualidText, type Qualid } from '../../state/nametab';
import { inSection } from '../../state/objects';
import { ident, natural, qualid } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, seq } from '../../syntax/grammar/entry';
import { many1, oneOf, opt } from '../../syntax/grammar/parser';
import { constr } from '../../syntax/grammar/terms';
import { addRewriteHints } from '../../tactics/auto/autorewrite';
import { addExternHint, hintDatabases } from '../../tactics/auto/hint-commands';
import { runHintTactic, showHintTactic } from '../../tactics/auto/hints';
import type { Code } from './code';
import { addDefinition, addRedefinition, checkTacticIsNew, nameForTactic } from './definitions';
import { abstractCode, parameters } from './grammar';
import { tacticOfCode } from './interpreter';
import { showCode } from './print';
import { definitionOf, definitions, tacticEntry, tacticName, tacticNames } from './registry';
import { resolve } from './resolve';
import { Scope } from './scope';
import { resolvePattern } from './terms';
import { Frame, termValue } from './values';
import { defineLocatable } from '../../commands/queries/locate';

const LTAC = { plugin: 'ltac' };
const QUERY = { plugin: 'ltac', role: 'query' } as const;

const definition = seq([qualid, parameters, oneOf(':=', '::='), tacticEntry], (name, names, sign, body) => ({
  name,
  isNew: sign === ':=',
  code: abstractCode(names, body, body.loc),
}));

defineCommand(
  ['Ltac', many1(definition, 'with')],
  (given) => (session, attributes) => {
    const local = attributes.isLocal() ?? false;
    const deprecation = attributes.deprecation();
    // All the names come first, since the bodies may call each other.
    const names = given.map(({ name, isNew }) => {
      if (!isNew)
        return tacticNames.locate(session, name) ?? userError(`There is no Ltac named ${qualidText(name)}.`, name.loc);
      if (name.path.length > 0) userError('This expression should be a simple identifier.', name.loc);
      checkTacticIsNew(session, name.id);
      const key = nameForTactic(session, name.id);
      tacticNames.declare(session, name.id, key, {
        local: inSection(session) ? 'section' : local ? 'module' : undefined,
      });
      return key;
    });
    const bodies = given.map(({ code }) => resolve(code, new Scope(session.env, true)));
    given.forEach(({ name, isNew }, i) => {
      if (isNew) addDefinition(session, names[i], bodies[i], deprecation);
      else addRedefinition(session, names[i], bodies[i], local);
      info(`${qualidText(name)} is ${isNew ? 'defined' : 'redefined'}`);
    });
  },
  LTAC,
);

const parametersOf = (body: Code) => (body.kind === 'Fun' ? body.parameters : []);

function showDefinition(env: Env, name: KernelName, shown: string): Doc {
  const { body, redefinitions } = definitionOf(env, name);
  const head = hov(2, join(['Ltac', shown, ...parametersOf(body), ':='], space));
  const redefined = redefinitions.length > 0 ? [newline, 'Redefined by:', space, join(redefinitions, newline)] : '';
  return [hv(2, head, space, showCode(env, body.kind === 'Fun' ? body.body : body)), redefined];
}

defineCommand(
  ['Print', 'Ltac', qualid],
  (given) => (session) => {
    const name =
      tacticNames.locate(session, given) ?? userError(`${qualidText(given)} is not a user defined tactic.`, given.loc);
    notice(showDefinition(session.env, name, qualidText(given)));
  },
  QUERY,
);

defineLocatable({
  kind: 'Ltac',
  names: tacticNames,
  print: (env, name, written) => showDefinition(env, name, qualidText(written)),
});

defineCommand(
  ['Print', 'Ltac', 'Signatures'],
  () => (session) => {
    const lines = tacticNames.all(session).flatMap(([name]) => {
      const known = definitions.get(session).get(name);
      return known ? [[tacticName(session, name), ...parametersOf(known.body)].join(' ')] : [];
    });
    notice(vbox(0, join(lines.sort(), newline)));
  },
  QUERY,
);

function showLocations(env: Env, given: Qualid): Doc {
  const found = tacticNames.locateAll(env, given).map((name) => {
    const [full, short] = [qualidText(tacticNames.fullName(env, name) ?? given), tacticName(env, name)];
    const advice =
      short === qualidText(given) ? '' : [space, `(shorter name to refer to it in current context is ${short})`];
    return hov(2, `Ltac ${full}`, advice);
  });
  const description = given.path.length === 0 ? 'basename' : 'suffix';
  return found.length > 0 ? join(found, newline) : `No Ltac of ${description} ${qualidText(given)}`;
}

defineCommand(['Locate', 'Ltac', qualid], (given) => (session) => notice(showLocations(session.env, given)), QUERY);

defineCommand(
  ['Hint', 'Extern', natural, opt(constr), '=>', tacticEntry, hintDatabases],
  (cost, written, code, databases) => (session, attributes) => {
    const scope = new Scope(session.env, true);
    const pattern = written && resolvePattern(written, scope, false);
    const body = resolve(code, scope.with(pattern ? patternVariables(pattern) : []));
    addExternHint(session, attributes, databases, cost, pattern, body);
  },
  LTAC,
);

defineCommand(
  [
    'Hint',
    'Rewrite',
    opt(oneOf('->', '<-')),
    many1(constr),
    opt(after('using', tacticEntry)),
    opt(after(':', many1(ident))),
  ],
  (arrow, lemmas, code, bases) => (session, attributes) => {
    const body = code && resolve(code, new Scope(session.env, true));
    addRewriteHints(session, attributes, bases ?? ['core'], arrow !== '<-', lemmas, body);
  },
  LTAC,
);

runHintTactic.fill((body, match) => {
  let frame = Frame.stored;
  for (const [id, { term, binders }] of match?.terms ?? []) frame = frame.with(id, termValue(term, binders));
  return tacticOfCode(body as Code, frame);
});

showHintTactic.fill((env, body) => showCode(env, body as Code));
