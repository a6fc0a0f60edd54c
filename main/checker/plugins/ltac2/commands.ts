/** The commands that define Ltac2's values and types, and its sentences in proofs. */

import { hov, newline, space } from '../../base/doc';
import { CoqError, userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { notice } from '../../base/messages';
import { ANONYMOUS, type Ident, type KernelName } from '../../base/names';
import { currentContext, currentOpenProof, isProofOpen, updateProof } from '../../commands/proof-state';
import { andThen, ProofState, run } from '../../proof/tactic';
import type { Attributes, Command } from '../../state/command';
import { qualidText, type Qualid } from '../../state/nametab';
import { currentModule, defineObject } from '../../state/objects';
import { definePlugin } from '../../state/plugins';
import type { Session } from '../../state/session';
import { withoutLocations } from '../../syntax/glob-ops';
import { ident, locatedIdent, qualid, string } from '../../syntax/grammar/basic';
import { defineCommand, proofCommand } from '../../syntax/grammar/commands';
import { after, between, choice, seq } from '../../syntax/grammar/entry';
import { FAIL, lookahead, many1, opt, parser, rule } from '../../syntax/grammar/parser';
import type { GoalSelector } from '../../proof/goal-list';
import { defaultProofMode, defaultSelectorOf, proofModes, sentenceSelector } from '../ltac/sentence';
import { constructors, fields, types, values, type Code, type TypeDefinition } from './code';
import { addRules, anyExpression, binding, branchesOf, plugin, typeEntry, typeVariable } from './grammar';
import { Checker } from './infer';
import { externals, tacticOf } from './interpreter';
import { showCode, showValue } from './print';
import { isConstructorName, isResolved, variable, type Binding, type Syntax, type TypeSyntax } from './syntax';
import { generalize, instantiate, typePrinter, unify, UNIT } from './types';
import { asSentence } from './backtrace';
import { Table, type HasTables } from '../../base/table';

const nameHere = (session: Session, id: Ident): KernelName => currentModule(session).member(id);

definePlugin({
  name: plugin,
  onDeclare(session) {
    const [list, nil, cons, unit] = ['list', '[]', '::', 'unit'].map((id) => nameHere(session, id));
    const item = { kind: 'parameter', index: 0 } as const;
    types.declare(session, unit, { parameters: 0, kind: 'alias', type: UNIT }, false);
    types.declare(session, list, { parameters: 1, kind: 'variant', members: [nil, cons] }, false);
    constructors.declare(session, nil, { type: list, tag: 0, args: [] }, false);
    constructors.declare(
      session,
      cons,
      { type: list, tag: 1, args: [item, { kind: 'named', name: list, args: [item] }] },
      false,
    );
  },
});

// Values

function checkLowercase({ value: id, loc }: Located<Ident>): void {
  if (isConstructorName(id)) userError(`The identifier ${id} must be lowercase`, loc);
}

function checkIsValue(checker: Checker, code: Code, loc?: Loc): void {
  if (!checker.isValue(code)) userError('Tactic definition must be a syntactical value', loc);
}

function defineValues(
  session: Session,
  attributes: Attributes,
  mutable: boolean,
  recursive: boolean,
  written: readonly Binding[],
): void {
  const [local, deprecation] = [attributes.isLocal() ?? false, attributes.deprecation()];
  const names = written.map(({ pattern }): Located<Ident> => {
    if (pattern.kind === 'constructor')
      userError(
        `The identifier ${isResolved(pattern.name) ? pattern.name.label : pattern.name.id} must be lowercase`,
        pattern.loc,
      );
    return pattern.kind === 'variable' && pattern.name !== ANONYMOUS
      ? { value: pattern.name, loc: pattern.loc }
      : userError('Tactic definition must have a name', pattern.loc);
  });
  const [inner, bindings] = new Checker(session.env, true, nameHere(session, names[0].value)).bindings(
    written,
    recursive,
  );
  names.forEach((name, i) => {
    checkIsValue(inner, bindings[i].value, written[i].value.loc);
    const known =
      values.names.isDeclaredHere(session, name.value) && values.get(session, nameHere(session, name.value));
    if (known && known.kind === 'value') userError(`Tactic ${name.value} already exists`, name.loc);
    const [self, type] = inner.infer(variable(name));
    const code: Code = recursive ? { kind: 'let', recursive, bindings, body: self } : bindings[i].value;
    values.declare(
      session,
      nameHere(session, name.value),
      { kind: 'value', scheme: generalize(type, 0), code: withoutLocations(code), mutable, deprecation },
      local,
    );
  });
}

defineCommand(
  ['Ltac2', opt('mutable'), opt('rec'), many1(binding, 'with')],
  (mutable, recursive, bindings) => (session, attributes) =>
    defineValues(session, attributes, mutable, recursive, bindings),
  { plugin },
);

defineCommand(
  ['Ltac2', '@', 'external', locatedIdent, ':', typeEntry, ':=', string, string],
  (name, written, _plugin, external) => (session, attributes) => {
    checkLowercase(name);
    if (!externals.has(external)) userError(`Unregistered primitive "coq-core.plugins.ltac2" "${external}"`, name.loc);
    let arity = 0;
    for (let type = written; type.kind === 'arrow'; type = type.to) arity++;
    if (arity === 0) userError('External tactic must have at least one argument', name.loc);
    const scheme = generalize(new Checker(session.env, true).type(written), 0);
    const definition = {
      kind: 'value',
      scheme,
      code: { kind: 'external', name: external, arity },
      mutable: false,
      deprecation: attributes.deprecation(),
    } as const;
    values.declare(session, nameHere(session, name.value), definition, attributes.isLocal() ?? false);
  },
  { plugin },
);

const redefinitionObject = defineObject<{
  readonly name: KernelName;
  readonly old: Ident;
  readonly code: Code;
  readonly local: boolean;
}>({
  name: 'ltac2-redefinition',
  open(session, { name, old, code }) {
    const definition = values.get(session, name);
    if (definition.kind !== 'value') return;
    const bindings = [{ pattern: { kind: 'variable', name: old } as const, value: definition.code }];
    values.set(session, name, {
      ...definition,
      code: old === ANONYMOUS ? code : { kind: 'let', recursive: false, bindings, body: code },
    });
  },
  isLocal: (data) => data.local,
});

defineCommand(
  ['Ltac2', 'Set', qualid, opt(after('as', ident)), ':=', anyExpression],
  (target, alias, body) => (session, attributes) => {
    const [name, old] = [values.resolve(session, target), alias ?? ANONYMOUS];
    const definition = values.get(session, name);
    if (definition.kind !== 'value') userError('Cannot redefine syntactic abbreviations', target.loc);
    if (!definition.mutable) userError(`The tactic ${qualidText(target)} is not declared as mutable`, target.loc);
    const checker = new Checker(session.env, true).bind(old, definition.scheme);
    const [code, type] = checker.infer(body);
    checkIsValue(checker, code, body.loc);
    if (!unify(session, instantiate(generalize(type, 0), 1), definition.scheme.type))
      userError(
        `Type ${typePrinter(session)(type)} is not a subtype of ${typePrinter(session)(definition.scheme.type)}`,
        target.loc,
      );
    session.add(redefinitionObject, { name, old, code: withoutLocations(code), local: attributes.isLocal() ?? false });
  },
  { plugin },
);

// Types

interface Member {
  readonly name: Located<Ident>;
  readonly types: readonly TypeSyntax[];
  readonly mutable: boolean;
}

type TypeBody =
  | { readonly kind: 'abstract' | 'open' }
  | { readonly kind: 'alias'; readonly type: TypeSyntax }
  | { readonly kind: 'variant' | 'record' | 'extension'; readonly members: readonly Member[] };

interface TypeDeclaration {
  readonly parameters: readonly Ident[];
  readonly name: Qualid;
  readonly body: TypeBody;
}

const constructorList = branchesOf(
  seq(
    [
      locatedIdent,
      opt(
        choice(
          rule(['(', many1(typeEntry, ','), ')'], (args) => args),
          rule(['()'], () => []),
        ),
      ),
    ],
    (name, args): Member => ({ name, types: args ?? [], mutable: false }),
  ),
);
const field = seq([opt('mutable'), locatedIdent, ':', typeEntry], (mutable, name, type): Member => ({
  name,
  types: [type],
  mutable,
}));
const fieldList = parser('fields', (input) => {
  const members: Member[] = [];
  for (let next = field.parse(input); next !== FAIL; next = input.accept(';') ? field.parse(input) : FAIL)
    members.push(next);
  return members;
});

const typeBody = choice<TypeBody>(
  rule([':=', '[', '..', ']'], () => ({ kind: 'open' })),
  rule([':=', '[', constructorList, ']'], (members) => ({ kind: 'variant', members })),
  rule([':=', '{', fieldList, '}'], (members) => ({ kind: 'record', members })),
  rule([':=', typeEntry], (type) => ({ kind: 'alias', type })),
  rule(['::=', '[', constructorList, ']'], (members) => ({ kind: 'extension', members })),
  rule([], () => ({ kind: 'abstract' })),
);
const typeParameters = choice<Ident[]>(
  rule([typeVariable], (only) => [only]),
  rule([between('(', many1(typeVariable, ','), ')')], (all) => all),
  rule([], () => []),
);
const typeDeclaration = seq([typeParameters, qualid, typeBody], (parameters, name, body): TypeDeclaration => ({
  parameters,
  name,
  body,
}));

function declareMembers(
  session: Session,
  checker: Checker,
  type: KernelName,
  { parameters, body }: TypeDeclaration,
  local: boolean,
): KernelName[] {
  return ('members' in body ? body.members : []).map(({ name: { value: id, loc }, types: written, mutable }, index) => {
    const [name, args] = [nameHere(session, id), written.map((arg) => checker.type(arg, parameters))];
    const [noun, table] = body.kind === 'record' ? ['Projection', fields] : ['Constructor', constructors];
    if (table.names.isDeclaredHere(session, id)) userError(`${noun} already defined in this module ${id}`, loc);
    if (body.kind === 'record') fields.declare(session, name, { type, index, mutable, fieldType: args[0] }, local);
    else if (!isConstructorName(id)) userError(`Constructor name should start with an uppercase letter ${id}`, loc);
    else constructors.declare(session, name, { type, tag: body.kind === 'extension' ? name : index, args }, local);
    return name;
  });
}

function extendType(session: Session, declaration: TypeDeclaration, local: boolean): void {
  const { name, parameters } = declaration;
  const type = types.resolve(session, name);
  const definition = types.get(session, type);
  if (definition.kind !== 'open') userError(`Type ${qualidText(name)} is not an open type`, name.loc);
  if (definition.parameters !== parameters.length)
    userError(
      `Type expects ${definition.parameters} arguments, but is applied to ${parameters.length} arguments`,
      name.loc,
    );
  declareMembers(session, new Checker(session.env, true), type, declaration, local);
}

const repeated = (ids: readonly Ident[]): Ident | undefined => ids.find((id, i) => ids.indexOf(id) < i);

function declareTypes(
  session: Session,
  recursive: boolean,
  declarations: readonly TypeDeclaration[],
  local: boolean,
): void {
  const visible = session.fork();
  for (const { name, parameters, body } of declarations) {
    if (body.kind === 'extension')
      userError(recursive ? 'Extensions cannot be recursive' : 'Extensions cannot be mutual', name.loc);
    if (name.path.length > 0) userError('Identifier expected', name.loc);
    if (types.names.isDeclaredHere(visible, name.id))
      userError(`Multiple definition of the type name ${name.id}`, name.loc);
    const parameter = repeated(parameters);
    if (parameter) userError(`The type parameter ${parameter} occurs several times`, name.loc);
    const member = 'members' in body && repeated(body.members.map((one) => one.name.value));
    if (member)
      userError(
        `Multiple definitions of the ${body.kind === 'record' ? 'projection' : 'constructor'} ${member}`,
        name.loc,
      );
    if (recursive && (body.kind === 'alias' || body.kind === 'open'))
      userError(
        `The ${body.kind === 'alias' ? 'type abbreviation' : 'open type declaration'} ${name.id} cannot be recursive`,
        name.loc,
      );
    types.declare(visible, nameHere(session, name.id), { parameters: parameters.length, kind: 'abstract' }, local);
  }
  const checker = new Checker(recursive ? visible.env : session.env, true);
  for (const declaration of declarations) {
    const { body, parameters } = declaration;
    const name = nameHere(session, declaration.name.id);
    const members = declareMembers(session, checker, name, declaration, local);
    const shape =
      body.kind === 'alias'
        ? { kind: body.kind, type: checker.type(body.type, parameters) }
        : { kind: body.kind, members };
    types.declare(session, name, { parameters: parameters.length, ...shape } as TypeDefinition, local);
  }
}

defineCommand(
  ['Ltac2', 'Type', opt('rec'), many1(typeDeclaration, 'with')],
  (recursive, declarations) => (session, attributes) => {
    const local = attributes.isLocal() ?? false;
    if (!recursive && declarations.length === 1 && declarations[0].body.kind === 'extension')
      extendType(session, declarations[0], local);
    else declareTypes(session, recursive, declarations, local);
  },
  { plugin },
);

// Queries

defineCommand(
  ['Ltac2', 'Eval', anyExpression],
  (syntax) => (session) => {
    const { env, sigma } = currentContext(session);
    const [code, type] = new Checker(env, false).infer(syntax);
    const goals = isProofOpen(session) ? currentOpenProof(session).proof.goals.slice(0, 1) : [];
    const result = run(asSentence(env, tacticOf(code)), new ProofState(session.env, sigma, goals));
    if (result instanceof CoqError) throw result;
    notice(
      hov(
        0,
        `- : ${typePrinter(env)(type)}`,
        space,
        '=',
        space,
        showValue(env, result.state.sigma, result.value, type),
      ),
    );
  },
  { plugin, role: 'query' },
);

defineCommand(
  ['Print', 'Ltac2', qualid],
  (written) =>
    ({ env }) => {
      const name = qualidText(written);
      if (isConstructorName(written.id))
        return notice(`Constructor : ${constructors.show(env, constructors.resolve(env, written))}`);
      const definition = values.get(env, values.resolve(env, written));
      if (definition.kind !== 'value') return notice('Alias to ...');
      notice([
        hov(2, name, space, ':', space, typePrinter(env)(definition.scheme.type)),
        newline,
        hov(2, name, space, ':=', space, showCode(env, definition.code)),
      ]);
    },
  { plugin, role: 'query' },
);

// Sentences

proofModes.add('Ltac2');

/** What `Proof Mode` chose. A proof is known by its `finish`, which no step changes. */
const chosenMode = new Table<{ readonly proof: unknown; readonly mode: string } | null>('proof mode', null);

function proofModeOf(holder: HasTables): string | null {
  const chosen = chosenMode.get(holder);
  return chosen && isProofOpen(holder) && currentOpenProof(holder).finish === chosen.proof
    ? chosen.mode
    : defaultProofMode.get(holder);
}

defineCommand(
  ['Proof', 'Mode', string],
  (mode) => (session) => {
    if (!proofModes.has(mode)) userError(`No proof mode named "${mode}".`);
    session.set(chosenMode, { proof: currentOpenProof(session).finish, mode });
  },
  { name: 'Proof', role: 'proof-step' },
);

function step(selector: GoalSelector | null, syntax: Syntax): Command {
  return {
    name: 'tactic',
    role: 'proof-step',
    run(session) {
      const tactic = asSentence(
        session.env,
        tacticOf(new Checker(currentContext(session).env, false).statement(syntax)),
      );
      const { endTactic } = currentOpenProof(session);
      const whole = this.withEndTactic && endTactic ? andThen(tactic, endTactic) : tactic;
      updateProof(session, (proof) => proof.solve(session.env, selector ?? defaultSelectorOf(session), whole));
    },
  };
}

const startsSelector = lookahead((input) => {
  let ahead = 0;
  if (input.is('[')) ahead = input.isIdent(1) && input.is(']', 2) ? 3 : 0;
  else if (input.is('all') || input.is('!')) ahead = 1;
  else while (input.peek(ahead).kind === 'number' || input.is('-', ahead) || input.is(',', ahead)) ahead++;
  return ahead > 0 && input.is(':', ahead);
});

addRules(
  proofCommand,
  0,
  rule(
    [
      lookahead((input) => proofModeOf(input) === 'Ltac2'),
      opt(seq([startsSelector, sentenceSelector, ':'], (_, selector) => selector)),
      anyExpression,
    ],
    (_, selector, syntax) => step(selector, syntax),
  ),
);
