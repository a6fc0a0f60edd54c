/** Resolves the names in parsed Ltac code. */
import { words } from '../../base/doc';
import { anomaly, userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { mapPattern, patternVariables, type TermPattern } from '../../elaborate/pattern';
import type { Deprecation } from '../../state/command';
import { qualidText, referenceNotFound, termNames, type Qualid } from '../../state/nametab';
import { defineWarning, type Warning } from '../../state/warnings';
import { refExpr } from '../../syntax/expr';
import { globRef } from '../../syntax/glob';
import { findGlobal } from '../../syntax/references';
import type { Branches, Code, CodeOf, MatchPattern, MatchRule, MessageToken } from './code';
import { definitions, notationOf, primitives, tacticNames, valueKinds } from './registry';
import type { Scope } from './scope';
import { resolvePattern, resolveTerm, type TermCode } from './terms';

const deprecatedTactic = defineWarning('deprecated-tactic', 'deprecated');
const deprecatedNotation = defineWarning('deprecated-tactic-notation', 'deprecated');

function warnDeprecated(warn: Warning, scope: Scope, subject: string, { since, note }: Deprecation, loc?: Loc): void {
  warn(scope.env, words(`${subject} is deprecated${since ? ` since ${since}` : ''}.${note ? ` ${note}` : ''}`), loc);
}

export function resolveHypothesis(hypothesis: Located<Ident>, scope: Scope): Located<Ident> {
  const { value: id, loc } = hypothesis;
  if (!scope.strict || scope.has(id) || scope.env.named.has(id)) return hypothesis;
  return userError(`Hypothesis ${id} was not found in the current environment.`, loc);
}

export function resolveOrVariable<T extends MessageToken>(given: T, scope: Scope): T {
  if (typeof given === 'object') resolveHypothesis(given, scope);
  return given;
}

function asVariable({ path, id, loc }: Qualid, scope: Scope): Code | null {
  return path.length === 0 && scope.has(id) ? { kind: 'LtacVariable', id, loc } : null;
}

function asTactic(name: Qualid, scope: Scope): Code | null {
  const found = tacticNames.locate(scope.env, name);
  if (!found) return null;
  const deprecation = definitions.get(scope.env).get(found)?.deprecation;
  if (deprecation) warnDeprecated(deprecatedTactic, scope, `Tactic ${qualidText(name)}`, deprecation, name.loc);
  return { kind: 'Defined', name: found, loc: name.loc };
}

function asTerm(name: Qualid, scope: Scope): Code | null {
  const isHypothesis = name.path.length === 0 && scope.env.named.has(name.id);
  if (!isHypothesis && !termNames.locate(scope.env, name)) return null;
  // In a definition, a bare name stands for the global itself, without its implicit arguments.
  const ref = scope.strict ? findGlobal(scope.env, name) : undefined;
  const data: TermCode = ref ? { glob: globRef(ref, name.loc) } : resolveTerm(refExpr(name), scope);
  return { kind: 'Data', type: 'term', data, loc: name.loc };
}

const REMOVED_TACTICS = ['omega', 'romega'];

function resolveName({ name, isArgument }: CodeOf<'Name'>, scope: Scope): Code {
  const known =
    asVariable(name, scope) ??
    (isArgument ? (asTerm(name, scope) ?? asTactic(name, scope)) : (asTactic(name, scope) ?? asTerm(name, scope)));
  if (known) return known;
  if (!isArgument && REMOVED_TACTICS.includes(qualidText(name)))
    userError(
      `The reference ${name.id} was not found in the current environment. This tactic was removed from Coq: use lia, after Require Import Lia.`,
      name.loc,
    );
  if (!isArgument || scope.strict || name.path.length > 0) referenceNotFound(name);
  return { kind: 'Data', type: 'name', data: name.id, loc: name.loc };
}

/** The names that a pattern binds, those of its binders too, and whether it mentions a variable. */
function survey(whole: TermPattern): { names: Name[]; isOpen: boolean } {
  const found = { names: patternVariables(whole), isOpen: false };
  const visit = (pattern: TermPattern, under: readonly Name[]): TermPattern => {
    found.names.push(...under);
    found.isOpen ||= pattern.kind === 'Var';
    return mapPattern(pattern, visit);
  };
  visit(whole, []);
  return found;
}

function resolveRule(rule: MatchRule, scope: Scope, onTypes: boolean): MatchRule {
  const bound: Name[] = [];
  const resolveOne = (pattern: MatchPattern, isType: boolean): MatchPattern => {
    const resolved = resolvePattern(
      pattern.written ?? anomaly('a pattern is resolved twice'),
      scope,
      isType && pattern.context === null,
    );
    const { names, isOpen } = survey(resolved);
    bound.push(pattern.context ?? ANONYMOUS, ...names);
    return { context: pattern.context, written: null, resolved, isOpen };
  };
  const hypotheses = rule.hypotheses.map(({ name, body, type }) => {
    bound.push(name);
    return { name, body: body && resolveOne(body, false), type: resolveOne(type, true) };
  });
  const pattern = rule.pattern && resolveOne(rule.pattern, onTypes);
  return { hypotheses, pattern, body: resolve(rule.body, scope.with(bound)) };
}

function resolveLet(code: CodeOf<'Let'>, scope: Scope): Code {
  const names = code.bindings.map(({ name }) => name);
  const repeated = code.bindings.find(({ name }, i) => name !== ANONYMOUS && names.indexOf(name) < i);
  if (repeated) userError('This variable is bound several times.', repeated.loc);
  const inner = scope.with(names);
  const bindings = code.bindings.map((binding) => ({
    ...binding,
    value: resolve(binding.value, (code.recursive ? inner : scope).nested()),
  }));
  return { ...code, bindings, body: resolve(code.body, inner) };
}

/** The names that the code introduces are added to `scope`, for what follows it after a `;`. */
export function resolve(code: Code, scope: Scope): Code {
  const apart = (inner: Code) => resolve(inner, scope.nested());
  switch (code.kind) {
    case 'Name':
      return resolveName(code, scope);
    case 'LtacVariable':
    case 'Defined':
    case 'Builtin':
      return code;
    case 'Call': {
      const { callee } = code;
      const named = callee.kind === 'Name' ? callee.name : null;
      const found = named ? (asVariable(named, scope) ?? asTactic(named, scope) ?? referenceNotFound(named)) : callee;
      return { ...code, callee: found, args: code.args.map(apart) };
    }
    case 'Data':
      return { ...code, data: valueKinds.get(code.type).argument.resolve(code.data, scope.nested()) };
    case 'Primitive': {
      const args = primitives.get(code.name).row.resolve(code.args, scope);
      scope.commit();
      return { ...code, args };
    }
    case 'TacticNotation': {
      const { deprecation, items } = notationOf(scope.env, code.name, code.loc);
      const text = () => items.map((item) => (typeof item === 'string' ? item : `(${item.type})`)).join(' ');
      if (deprecation) warnDeprecated(deprecatedNotation, scope, `Tactic Notation ${text()}`, deprecation, code.loc);
      return { ...code, args: code.args.map(apart) };
    }
    case 'Fun':
      return { ...code, body: resolve(code.body, scope.with(code.parameters)) };
    case 'Let':
      return resolveLet(code, scope);
    case 'MatchTerm':
      return {
        ...code,
        subject: apart(code.subject),
        rules: code.rules.map((rule) => resolveRule(rule, scope, false)),
      };
    case 'MatchGoal':
      return { ...code, rules: code.rules.map((rule) => resolveRule(rule, scope, true)) };
    case 'Infix':
      return code.operator === ';'
        ? { ...code, left: resolve(code.left, scope), right: resolve(code.right, scope) }
        : { ...code, left: apart(code.left), right: apart(code.right) };
    case 'Dispatch': {
      const before = code.before && resolve(code.before, scope);
      const { first, repeated, last } = code.branches;
      const branches: Branches = {
        first: first.map(apart),
        repeated: repeated && apart(repeated),
        last: last.map(apart),
      };
      return { ...code, before, branches };
    }
    case 'Unary':
    case 'Only':
      return { ...code, body: apart(code.body) };
    case 'TryIf':
      return { ...code, test: apart(code.test), then: apart(code.then), otherwise: apart(code.otherwise) };
    case 'Alternatives':
      return { ...code, tactics: code.tactics.map(apart) };
    case 'Idtac':
    case 'Fail':
      for (const token of code.kind === 'Fail' ? [code.level, ...code.message] : code.message)
        resolveOrVariable(token, scope);
      return code;
  }
}
