/** Recognises the body of a notation in an untyped term. */
import { allPairs } from '../base/arrays';
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import { PMap } from '../base/pmap';
import { freshIdent } from '../elaborate/naming';
import type { Env } from '../kernel/env';
import {
  globApp,
  globHole,
  globVar,
  REST,
  type BindingKind,
  type Glob,
  type GlobAbstraction,
  type GlobFix,
  type GlobIteration,
  type GlobMatch,
  type GlobPattern,
} from '../syntax/glob';
import { freeGlobVars, globMentions, mapGlob, returnTypeBinders, sameGlob } from '../syntax/glob-ops';
import type { PrintingRule } from '../syntax/notation/tables';
import type { NotationVariable } from '../syntax/notation/types';
import { asPatternBinder, globOfPattern, groupClauses, patternOfGlob, type GroupedClause } from './clauses';
import { printingFlags } from './options';

/** A binder as it is written: a name or alternative patterns, with a type (a hole if none) and perhaps a value. */
export interface WrittenBinder {
  readonly alternatives: readonly GlobPattern[];
  readonly binding: BindingKind;
  readonly type: Glob;
  readonly value: Glob | null;
}

/** `bound` are the names that the term binds around a part. */
export type Captured =
  | { readonly kind: 'term'; readonly term: Glob; readonly bound: readonly Name[] }
  | { readonly kind: 'binder'; readonly binder: WrittenBinder }
  | { readonly kind: 'list'; readonly members: readonly Captured[] };

export const nameBinder = (
  name: Name,
  binding: BindingKind = 'explicit',
  type: Glob = globHole(),
  value: Glob | null = null,
): WrittenBinder => ({
  alternatives: [{ kind: 'PatVar', name }],
  binding,
  type,
  value,
});

export function binderName({ alternatives }: WrittenBinder): Name | null {
  return alternatives.length === 1 && alternatives[0].kind === 'PatVar' ? alternatives[0].name : null;
}

/** The binders crossed: what the term calls each, and what the notation does when the binder is its own. */
type Crossed = readonly { readonly name: Name; readonly own: Name | null }[];

const spine = (glob: Glob): [Glob, readonly Glob[]] => (glob.kind === 'App' ? [glob.head, glob.args] : [glob, []]);

function renameVariable(glob: Glob, from: Ident, to: Ident): Glob {
  if (glob.kind === 'Var') return glob.id === from ? globVar(to) : glob;
  return mapGlob(glob, (child, bound) => (bound.includes(from) ? child : renameVariable(child, from, to)));
}

const isHole = (part: unknown): boolean => (part as Glob | null)?.kind === 'Hole';
export const isInstanceOf = (general: Glob, glob: Glob): boolean =>
  sameGlob(general, glob, (part) => isHole(part) || undefined);
/** A pattern that is read as a term has holes for the parameters of its constructors. */
const sameUpToParameters = (a: Glob, b: Glob): boolean =>
  isHole(a) === isHole(b) && (isInstanceOf(a, b) || isInstanceOf(b, a));
const sameUpToHoles = (a: Glob, b: Glob): boolean => a.kind === 'Hole' || b.kind === 'Hole' || sameGlob(a, b);

/** Two uses of one pattern may each leave as `_` the variables that only the other needs. */
function mergeAll(as: readonly GlobPattern[], bs: readonly GlobPattern[]): GlobPattern[] | null {
  const merged = as.flatMap((a, i): GlobPattern[] => {
    const b: GlobPattern | undefined = bs[i];
    if (a.kind === 'PatVar')
      return b?.kind === 'PatVar' && (a.name === b.name || a.name === ANONYMOUS || b.name === ANONYMOUS)
        ? [a.name === ANONYMOUS ? b : a]
        : [];
    const args =
      b?.kind === 'PatConstruct' && a.ref.canon === b.ref.canon && a.alias === b.alias
        ? mergeAll(a.args, b.args)
        : null;
    return args ? [{ ...a, args }] : [];
  });
  return merged.length === as.length && as.length === bs.length ? merged : null;
}

/** How a variable's syntax restricts what can be printed for it. */
function styleOf({ slot }: NotationVariable): 'term' | 'name' | 'pattern' | 'strict pattern' | 'global' {
  if (slot.kind === 'term') return slot.as === null ? 'term' : slot.as === 'ident' ? 'name' : slot.as;
  if (slot.kind === 'pattern') return slot.strict ? 'strict pattern' : 'pattern';
  return slot.kind === 'binder'
    ? 'pattern'
    : slot.kind === 'ident'
      ? 'name'
      : slot.kind === 'bigint'
        ? 'term'
        : slot.kind;
}

/** A hole of the notation stands for any part of a term, but only for a wildcard of a pattern, whose variables could not be inferred. */
type Subject = 'term' | 'pattern';

const variableName = (glob: Glob): Ident | null =>
  glob.kind === 'Var' ? glob.id : glob.kind === 'Ref' && glob.ref.kind === 'Variable' ? glob.ref.id : null;

/** The binders of a clause's patterns so far, with those of the notation that they answer to. */
interface ClauseMatch {
  readonly names: Name[];
  readonly expectedNames: Name[];
  body: Glob;
}

class Matcher {
  captured = PMap.empty<Ident, Captured>();

  constructor(
    private readonly env: Env,
    private readonly rule: PrintingRule,
    private readonly subject: Subject,
  ) {}

  private variable(id: Name): NotationVariable | undefined {
    return this.rule.variables.find((variable) => variable.id === id);
  }

  private set(id: Ident, value: Captured): boolean {
    this.captured = this.captured.set(id, value);
    return true;
  }

  private captureTerm(variable: NotationVariable, term: Glob, crossed: Crossed): boolean {
    if (crossed.some(({ name, own }) => own !== null && name !== ANONYMOUS && globMentions(name, term))) return false;

    const style = styleOf(variable);
    const known = this.captured.get(variable.id);
    if (known?.kind === 'binder')
      return term.kind === 'Hole' || isInstanceOf(globOfPattern(this.env, known.binder.alternatives[0]), term);
    if (known?.kind === 'term' && known.term.kind !== 'Hole') return sameUpToHoles(known.term, term);
    const isName = variableName(term) !== null;
    if (style === 'global' && !isName && term.kind !== 'Ref') return false;
    if (style === 'name' && !isName && term.kind !== 'Hole') return false;
    if ((style === 'pattern' || style === 'strict pattern') && !patternOfGlob(this.env, term)) return false;
    return this.set(variable.id, { kind: 'term', term, bound: crossed.map(({ name }) => name) });
  }

  /** Matches a binder of the term with one of the notation, and gives the name that the term's variable must take. */
  private bindName(name: Name, expected: Name, binding: BindingKind = 'explicit', type?: Glob): Name | null {
    const variable = this.variable(expected);
    if (!variable) return expected === ANONYMOUS && name !== ANONYMOUS ? null : name;
    if (styleOf(variable) === 'strict pattern') return null;
    const known = this.captured.get(expected);
    const earlier =
      known?.kind === 'binder'
        ? binderName(known.binder)
        : known?.kind === 'term'
          ? variableName(known.term)
          : ANONYMOUS;
    if (earlier !== ANONYMOUS || (known?.kind === 'binder' && name === ANONYMOUS)) return earlier;

    this.set(expected, { kind: 'binder', binder: nameBinder(name, binding, variable.isList ? type : undefined) });
    return name;
  }

  /** Matches a part of the term that is under binders. */
  private under(
    names: readonly Name[],
    expectedNames: readonly Name[],
    body: Glob,
    expected: Glob,
    crossed: Crossed,
  ): boolean {
    if (names.length !== expectedNames.length) return false;
    const inner = crossed.slice();
    for (const [i, name] of names.entries()) {
      const chosen = this.bindName(name, expectedNames[i]);
      if (chosen === null || (chosen !== name && globMentions(chosen, body))) return false;
      if (chosen !== name && name !== ANONYMOUS) body = renameVariable(body, name, chosen);
      inner.push({ name: chosen, own: this.variable(expectedNames[i]) ? null : expectedNames[i] });
    }
    return this.match(body, expected, inner);
  }

  /**
   * Captures a pattern, and gives the body that is under it. Where the variable already stands for a term, the pattern
   * must be that term, whose names its own variables take.
   */
  private bindPattern({ id }: NotationVariable, binder: WrittenBinder, body: Glob): Glob | null {
    const known = this.captured.get(id);
    const written = known?.kind === 'term' ? patternOfGlob(this.env, known.term) : null;
    let alternatives: readonly GlobPattern[] | null = binder.alternatives;
    if (known?.kind === 'binder') alternatives = mergeAll(known.binder.alternatives, alternatives);
    else if (written) {
      const align = (own: GlobPattern, other: GlobPattern): boolean => {
        if (own.kind === 'PatConstruct')
          return (
            other.kind === 'PatConstruct' && own.ref.canon === other.ref.canon && allPairs(own.args, other.args, align)
          );
        if (other.kind !== 'PatVar') return false;
        if (own.name === other.name || own.name === ANONYMOUS) return true;
        if (other.name === ANONYMOUS || globMentions(other.name, body)) return false;
        body = renameVariable(body, own.name, other.name);
        return true;
      };
      alternatives = allPairs(alternatives, [written], align) ? [written] : null;
    }
    if (!alternatives) return null;
    this.set(id, { kind: 'binder', binder: { ...binder, alternatives } });
    return body;
  }

  private abstraction(glob: GlobAbstraction, expected: GlobAbstraction, crossed: Crossed): boolean {
    if (!this.match(glob.type, expected.type, crossed)) return false;
    const variable = this.variable(expected.name);
    if (!variable) return this.under([glob.name], [expected.name], glob.body, expected.body, crossed);
    const style = styleOf(variable);
    const destructured =
      variable.isList || style === 'pattern' || style === 'strict pattern'
        ? asPatternBinder(this.env, glob.name, glob.body)
        : null;
    if (destructured) {
      const { alternatives } = destructured;
      const body = this.bindPattern(
        variable,
        { alternatives, binding: glob.binding, type: glob.type, value: null },
        destructured.body,
      );
      return body !== null && this.match(body, expected.body, crossed);
    }
    // An anonymous product is better shown as an arrow.
    if (variable.isList && glob.kind === 'Prod' && glob.name === ANONYMOUS) return false;
    return (
      this.bindName(glob.name, expected.name, glob.binding, glob.type) !== null &&
      this.under([glob.name], [expected.name], glob.body, expected.body, crossed)
    );
  }

  /** `ex P` is printed as `exists y, P y`, where `y` is the name that the notation's own text has for the binder. */
  private etaExpanded(glob: Glob, expected: GlobAbstraction, crossed: Crossed): boolean {
    const { rule } = this;
    const open = expected.type.kind === 'Hole' || (expected.type.kind === 'Var' && !!this.variable(expected.type.id));
    if (!open || expected.name === ANONYMOUS || glob.kind === 'Hole') return false;
    let stem = expected.name;
    if (rule.kind === 'notation' && this.variable(stem)?.isList) {
      const words = rule.text.split(' ');
      const first = words.indexOf(stem);
      stem = words[2 * words.indexOf('..', first) - first] ?? stem;
    }
    const name = freshIdent(stem, freeGlobVars(glob));
    return this.abstraction(
      { kind: 'Lambda', name, binding: 'explicit', type: globHole(), body: globApp(glob, [globVar(name)]) },
      expected,
      crossed,
    );
  }

  private iteration(glob: Glob, expected: GlobIteration, crossed: Crossed): boolean {
    const { list } = expected;
    const [known, outerRest] = [this.captured.get(list), this.captured.get(REST)];
    // Where the same binders are repeated, each repetition must agree with those before it, up to names.
    const binders =
      known?.kind === 'list' && known.members[0].kind === 'binder' && expected.over === 'binders' && !expected.reversed
        ? known.members
        : null;
    const finish = (members: Captured[]): boolean => {
      if (expected.reversed) members.reverse();
      this.captured = outerRest ? this.captured.set(REST, outerRest) : this.captured.delete(REST);
      if (known?.kind !== 'list') return this.set(list, { kind: 'list', members });
      // A list may be used both as binders and as terms.
      const asTerms = (all: readonly Captured[]) =>
        all.flatMap((member) => {
          if (member.kind !== 'binder') return member.kind === 'term' ? [member.term] : [];
          return member.binder.value ? [] : [globOfPattern(this.env, member.binder.alternatives[0])];
        });
      if (binders) return members.length === binders.length && this.set(list, { kind: 'list', members });
      const kept = known.members[0].kind === 'binder' ? known.members : members;
      return (
        allPairs(asTerms(known.members), asTerms(members), sameUpToParameters) &&
        this.set(list, { kind: 'list', members: kept })
      );
    };
    const step = (rest: Glob, inner: Crossed): { member: Captured; rest: Glob; bound: Crossed } | null => {
      this.captured = this.captured.delete(list).delete(REST);
      if (binders && members.length === binders.length) return null;
      if (binders) this.set(list, binders[members.length]);
      if (!this.match(rest, expected.step, inner, false)) return null;
      const [member, next] = [this.captured.get(list), this.captured.get(REST)];
      if (!member || next?.kind !== 'term') return null;
      return {
        member,
        rest: next.term,
        bound: [...inner, ...next.bound.slice(inner.length).map((name) => ({ name, own: null }))],
      };
    };

    // The longest run of steps is tried first.
    const members: Captured[] = [];
    const stops: { rest: Glob; bound: Crossed; count: number; captured: PMap<Ident, Captured> }[] = [];
    for (let [rest, bound] = [glob, crossed]; ;) {
      if (
        rest.kind === 'LetIn' &&
        expected.over === 'binders' &&
        (members.length > 0 || expected.step.kind !== 'App')
      ) {
        members.push({
          kind: 'binder',
          binder: nameBinder(rest.name, 'explicit', rest.type ?? globHole(), rest.value),
        });
        [rest, bound] = [rest.body, [...bound, { name: rest.name, own: null }]];
        continue;
      }
      const next = step(rest, bound);
      if (!next || next.rest === rest) break;
      members.push(next.member);
      ({ rest, bound } = next);
      stops.push({ rest, bound, count: members.length, captured: this.captured });
      if (expected.over === 'terms' && printingFlags.parentheses.get(this.env)) break;
    }
    return stops.reverse().some(({ rest, bound, count, captured }) => {
      this.captured = captured;
      return finish(members.slice(0, count)) && this.match(rest, expected.end, bound);
    });
  }

  private pattern(pattern: GlobPattern, expected: GlobPattern, clause: ClauseMatch): boolean {
    const variable = expected.kind === 'PatVar' ? this.variable(expected.name) : undefined;
    if (variable && pattern.kind === 'PatConstruct' && styleOf(variable) !== 'name') {
      const body = this.bindPattern(variable, { ...nameBinder(ANONYMOUS), alternatives: [pattern] }, clause.body);
      if (body) clause.body = body;
      return body !== null;
    }
    clause.names.push(pattern.kind === 'PatVar' ? pattern.name : pattern.alias);
    clause.expectedNames.push(expected.kind === 'PatVar' ? expected.name : expected.alias);
    if (pattern.kind === 'PatVar' || expected.kind === 'PatVar') return pattern.kind === expected.kind;
    return (
      pattern.ref.canon === expected.ref.canon &&
      allPairs(pattern.args, expected.args, (a, b) => this.pattern(a, b, clause))
    );
  }

  private clause({ alternatives, body }: GroupedClause, expected: GroupedClause, crossed: Crossed): boolean {
    const clause: ClauseMatch = { names: [], expectedNames: [], body };
    const [[only, ...more]] = expected.alternatives;
    const variable =
      only.kind === 'PatVar' && more.length === 0 && expected.alternatives.length === 1
        ? this.variable(only.name)
        : undefined;
    const matched =
      variable && alternatives.length > 1
        ? this.set(variable.id, {
            kind: 'binder',
            binder: { ...nameBinder(ANONYMOUS), alternatives: alternatives.map(([pattern]) => pattern) },
          })
        : allPairs(alternatives, expected.alternatives, (row, otherRow) =>
            allPairs(row, otherRow, (a, b) => this.pattern(a, b, clause)),
          );
    return matched && this.under(clause.names, clause.expectedNames, clause.body, expected.body, crossed);
  }

  /** In any order, since a compiled match has its own. A final `_` stands for any clause without variables. */
  private clauseSet(
    clauses: readonly GroupedClause[],
    [expected, ...later]: readonly GroupedClause[],
    crossed: Crossed,
  ): boolean {
    if (!expected || clauses.length !== later.length + 1) return !expected && clauses.length === 0;
    const isDefault =
      later.length === 0 &&
      expected.alternatives[0].every((pattern) => pattern.kind === 'PatVar' && pattern.name === ANONYMOUS);
    const before = this.captured;
    return clauses.some((clause) => {
      this.captured = before;
      const matched =
        isDefault && clause.ids.length === 0
          ? this.match(clause.body, expected.body, crossed)
          : this.clause(clause, expected, crossed);
      return (
        matched &&
        this.clauseSet(
          clauses.filter((other) => other !== clause),
          later,
          crossed,
        )
      );
    });
  }

  private clauses(glob: GlobMatch, expected: GlobMatch, crossed: Crossed): boolean {
    const before = this.captured;
    const separate = ({ clauses }: GlobMatch) =>
      clauses.map(({ ids, patterns, body }) => ({ ids, alternatives: [patterns], body }));
    if (this.clauseSet(separate(glob), separate(expected), crossed)) return true;
    this.captured = before;
    return this.clauseSet(groupClauses(this.env, glob.clauses), groupClauses(this.env, expected.clauses), crossed);
  }

  private returnType(
    names: readonly Name[],
    expectedNames: readonly Name[],
    type: Glob | null,
    expected: Glob | null,
    crossed: Crossed,
  ): boolean {
    if (!type || !expected) return !type && (!expected || expected.kind === 'Hole');
    return this.under(names, expectedNames, type, expected, crossed);
  }

  private fix(glob: GlobFix, expected: GlobFix, crossed: Crossed): boolean {
    const namesOf = (fix: GlobFix, i: number) =>
      [...fix.functions, ...fix.functions[i].binders].map(({ name }) => name);
    if (
      glob.cofix !== expected.cofix ||
      glob.index !== expected.index ||
      glob.functions.length !== expected.functions.length
    )
      return false;
    return glob.functions.every((fn, i) => {
      const other = expected.functions[i];
      const [names, expectedNames] = [namesOf(glob, i), namesOf(expected, i)];
      const upTo = (j: number, all: readonly Name[]) => all.slice(0, glob.functions.length + j);
      return (
        fn.binders.length === other.binders.length &&
        (other.decreasing === null || other.decreasing === fn.decreasing) &&
        fn.binders.every(({ type }, j) =>
          this.under(upTo(j, names), upTo(j, expectedNames), type, other.binders[j].type, crossed),
        ) &&
        this.under(names, expectedNames, fn.type, other.type, crossed) &&
        this.under(names, expectedNames, fn.body, other.body, crossed)
      );
    });
  }

  /** `inner` is false at the root, where eta-expansion would never end. */
  match(glob: Glob, expected: Glob, crossed: Crossed, inner = true): boolean {
    const all = (as: readonly Glob[], bs: readonly Glob[]) => allPairs(as, bs, (a, b) => this.match(a, b, crossed));
    switch (expected.kind) {
      case 'Var': {
        if (expected.id === REST)
          return this.set(REST, { kind: 'term', term: glob, bound: crossed.map(({ name }) => name) });
        const variable = this.variable(expected.id);
        if (variable) return this.captureTerm(variable, glob, crossed);
        const binder = crossed.filter(({ own }) => own === expected.id).pop();
        return glob.kind === 'Var' && glob.id === (binder?.name ?? expected.id);
      }
      case 'Hole':
        return this.subject === 'term' || glob.kind === 'Hole';
      case 'Ref':
        if (glob.kind === 'Var') return expected.ref.kind === 'Variable' && expected.ref.id === glob.id;
        return glob.kind === 'Ref' && glob.ref.canon === expected.ref.canon && (!glob.levels || !!expected.levels);
      case 'App': {
        const [head, args] = spine(glob);
        const surplus = args.length - expected.args.length;
        return (
          surplus >= 0 &&
          this.match(globApp(head, args.slice(0, surplus)), expected.head, crossed, false) &&
          all(args.slice(surplus), expected.args)
        );
      }
      case 'Lambda':
        return glob.kind === 'Lambda'
          ? this.abstraction(glob, expected, crossed)
          : inner && this.etaExpanded(glob, expected, crossed);
      case 'Prod':
        return glob.kind === 'Prod' && this.abstraction(glob, expected, crossed);
      case 'LetIn':
        return (
          glob.kind === 'LetIn' &&
          this.match(glob.value, expected.value, crossed) &&
          (!expected.type || this.match(glob.type ?? globHole(), expected.type, crossed)) &&
          this.under([glob.name], [expected.name], glob.body, expected.body, crossed)
        );
      case 'Iteration':
        return this.iteration(glob, expected, crossed);
      case 'Match':
        return (
          glob.kind === 'Match' &&
          (glob.style === 'let-pattern') === (expected.style === 'let-pattern') &&
          all(
            glob.scrutinees.map(({ term }) => term),
            expected.scrutinees.map(({ term }) => term),
          ) &&
          this.returnType(
            returnTypeBinders(glob.scrutinees),
            returnTypeBinders(expected.scrutinees),
            glob.returnType,
            expected.returnType,
            crossed,
          ) &&
          this.clauses(glob, expected, crossed)
        );
      case 'LetTuple':
        return (
          glob.kind === 'LetTuple' &&
          this.match(glob.term, expected.term, crossed) &&
          this.returnType([glob.alias], [expected.alias], glob.returnType, expected.returnType, crossed) &&
          this.under(glob.names, expected.names, glob.body, expected.body, crossed)
        );
      case 'If':
        return (
          glob.kind === 'If' &&
          this.returnType([glob.alias], [expected.alias], glob.returnType, expected.returnType, crossed) &&
          all([glob.term, glob.ifTrue, glob.ifFalse], [expected.term, expected.ifTrue, expected.ifFalse])
        );
      case 'Fix':
        return glob.kind === 'Fix' && this.fix(glob, expected, crossed);
      case 'Cast':
        return (
          glob.kind === 'Cast' &&
          glob.cast === expected.cast &&
          all([glob.body, glob.type], [expected.body, expected.type])
        );
      case 'Array':
        return (
          glob.kind === 'Array' &&
          all([...glob.elements, glob.fallback, glob.type], [...expected.elements, expected.fallback, expected.type])
        );
      case 'Sort':
        return (
          glob.kind === 'Sort' &&
          (expected.sort.kind === 'anonymous' ? glob.sort.kind === 'anonymous' : sameGlob(glob, expected))
        );
      case 'Extension':
        return false;
      default:
        return sameGlob(glob, expected);
    }
  }
}

/** What each variable of the rule stands for; one that its body does not use is a hole.  */
export function matchNotation(env: Env, rule: PrintingRule, glob: Glob, subject: Subject): Captured[] | null {
  const matcher = new Matcher(env, rule, subject);
  if (!matcher.match(glob, rule.body, [], false)) return null;
  return rule.variables.map(
    ({ id }): Captured => matcher.captured.get(id) ?? { kind: 'term', term: globHole(), bound: [] },
  );
}
