/** Expands notations and abbreviations: their arguments are resolved under the binders that the body puts them in. */
import { attempt, CoqError, userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { PMap } from '../../base/pmap';
import type { Env } from '../../kernel/env';
import { ReferenceNotFound, qualidText, type Qualid } from '../../state/nametab';
import { defineWarning } from '../../state/warnings';
import type { Expr, ExprOf, Literal, NotationArgument, NotationKey, PatternExpr } from '../expr';
import { exprOfPattern, freeIdentifiers, patternOfExpr } from '../expr-ops';
import {
  ELLIPSIS,
  globAbstract,
  globApp,
  globHole,
  globRef,
  globVar,
  REST,
  type Glob,
  type GlobAbstraction,
  type GlobClause,
  type GlobExtension,
  type GlobFix,
  type GlobIteration,
  type GlobMatch,
  type GlobPattern,
} from '../glob';
import { mapGlob, patternVariables } from '../glob-ops';
import { interpretLiteral } from '../notation/literals';
import { findNotation, syntaxes } from '../notation/tables';
import {
  keyText,
  type Abbreviation,
  type Interpretation,
  type Notation,
  type NotationVariable,
} from '../notation/types';
import { internBinderList, internPatternBinder, underPattern, type ResolvedBinder } from './binders';
import type { Context } from './context';
import { freshIdent } from './fresh';
import { internTerm } from './intern';
import { internPattern } from './patterns';

const deprecatedNotation = defineWarning('deprecated-notation', 'deprecated');
const deprecatedAbbreviation = defineWarning('deprecated-syntactic-definition', 'deprecated');

export function warnIfDeprecated(env: Env, used: Notation | Abbreviation, name: string, loc?: Loc): void {
  if (!used.deprecation) return;
  const { since, note } = used.deprecation;
  const warn = used.kind === 'notation' ? deprecatedNotation : deprecatedAbbreviation;
  warn(env, `Notation ${name} is deprecated${since ? ` since ${since}` : ''}.${note ? ` ${note}` : ''}`, loc);
}

/** `- 1` is a numeral, but `- 0` is an application of the notation for the opposite. */
export function negated(literal: Literal): Literal | null {
  if (literal.kind !== 'Number' || literal.negative) return null;
  return /^(?:0[xX][0_.]+(?:[pP].*)?|[0_.]+(?:[eE].*)?)$/.test(literal.text) ? null : { ...literal, negative: true };
}

/**
 * `{ A } + { B }` is parsed as a sum of two terms in braces, which `braced` recognises; the notation that has the
 * braces in its key is preferred.
 */
export function resolveNotation<A>(
  context: Context,
  key: NotationKey,
  args: readonly A[],
  braced: (arg: A) => A | null,
  loc?: Loc,
): [Notation, readonly A[]] {
  const { env } = context;
  const contents = args.map(braced);
  let [wanted, notation] = [key, undefined as Notation | undefined];
  if (contents.some(Boolean)) {
    let index = 0;
    wanted = key
      .split(' ')
      .map((word) => (word === '_' && contents[index++] ? '{ _ }' : word))
      .join(' ');
    notation = findNotation(env, wanted, context);
    if (notation) args = args.map((arg, i) => contents[i] ?? arg);
  }
  notation ??= findNotation(env, key, context);
  if (!notation) {
    const syntax = syntaxes.get(env).get(wanted);
    userError(`Unknown interpretation for notation "${syntax ? keyText(syntax) : wanted}".`, loc);
  }
  warnIfDeprecated(env, notation, `"${keyText(notation.syntax)}"`, loc);
  return [notation, args];
}

const bracedArgument = (arg: NotationArgument) =>
  arg.kind === 'term' && arg.term.kind === 'Notation' && arg.term.key === '{ _ }' ? arg.term.args[0] : null;

export function internNotation(context: Context, { key, args, loc }: ExprOf<'Notation'>): Glob {
  const only = args[0]?.kind === 'term' ? args[0].term : null;
  const literal = key === '- _' && only?.kind === 'Literal' ? negated(only.literal) : null;
  if (literal) return internLiteral(context, literal, loc);
  if (key === '( _ )' && only) return internTerm(context, only);
  return expand(context, ...resolveNotation(context, key, args, bracedArgument, loc), loc);
}

export function internLiteral(context: Context, literal: Literal, loc?: Loc): Glob {
  const meaning = interpretLiteral(context.env, literal, context, false, loc);
  return 'variables' in meaning ? expand(context, meaning, [], loc) : meaning;
}

export function expandAbbreviation(
  context: Context,
  name: Qualid,
  abbreviation: Abbreviation,
  args: readonly Expr[],
): Glob {
  warnIfDeprecated(context.env, abbreviation, qualidText(name), name.loc);
  return expand(
    context,
    abbreviation,
    args.map((term) => ({ kind: 'term', term })),
    name.loc,
  );
}

function expand(
  context: Context,
  { variables, body }: Interpretation,
  args: readonly NotationArgument[],
  loc?: Loc,
): Glob {
  return new Expansion(variables, args, loc).term(
    { context, renaming: PMap.empty(), members: PMap.empty(), rest: null },
    body,
  );
}

/** The current member of a list: as written, or a binder that is already resolved. */
type Member = NotationArgument | { readonly kind: 'resolved'; readonly binder: ResolvedBinder };

/** A point of the body. */
interface Place {
  /** It binds the user's variables only: those of the body are renamed so that the arguments cannot see them. */
  readonly context: Context;
  readonly renaming: PMap<Ident, Ident>;
  readonly members: PMap<Ident, Member>;
  readonly rest: ((context: Context) => Glob) | null;
}

function globOfPattern(env: Env, pattern: GlobPattern, loc?: Loc): Glob {
  const hole = globHole({ kind: 'internal' }, loc);
  if (pattern.kind === 'PatVar') return pattern.name === ANONYMOUS ? hole : globVar(pattern.name, loc);
  const params = Array<Glob>(env.block(pattern.ref.inductive.block).paramCount).fill(hole);
  return globApp(
    globRef(pattern.ref, loc),
    [...params, ...pattern.args.map((arg) => globOfPattern(env, arg, loc))],
    loc,
  );
}

function takesPatterns({ slot }: NotationVariable): boolean {
  const style = slot.kind === 'term' ? slot.as : slot.kind;
  return style === 'pattern' || style === 'strict pattern';
}

class Expansion {
  private mentioned: Set<Ident> | null = null;

  constructor(
    private readonly variables: readonly NotationVariable[],
    private readonly args: readonly NotationArgument[],
    private readonly loc: Loc | undefined,
  ) {}

  private variable(id: Name): NotationVariable | undefined {
    return this.variables.find((variable) => variable.id === id);
  }

  private valueOf(place: Place, variable: NotationVariable): Member {
    return place.members.get(variable.id) ?? this.args[this.variables.indexOf(variable)];
  }

  term(place: Place, glob: Glob): Glob {
    const { loc } = this;
    switch (glob.kind) {
      case 'Ref':
        return { kind: 'Ref', ref: glob.ref, levels: glob.levels, loc };
      case 'Hole':
        return { kind: 'Hole', origin: glob.origin, name: glob.name, loc };
      case 'Var': {
        if (glob.id === REST && place.rest) return place.rest(place.context);
        const variable = this.variable(glob.id);
        return variable ? this.argument(place, variable) : globVar(place.renaming.get(glob.id) ?? glob.id, loc);
      }
      case 'App': {
        const head = this.term(place, glob.head);
        if (glob.args.length > 0)
          return globApp(
            head,
            glob.args.map((arg) => this.term(place, arg)),
            loc,
          );
        place.context.whole.hasBareExplicit = true;
        return head.kind === 'App' ? head : { kind: 'App', head, args: [], loc };
      }
      case 'Lambda':
      case 'Prod':
        return this.abstraction(place, glob);
      case 'LetIn': {
        const [value, type] = [this.term(place, glob.value), glob.type && this.term(place, glob.type)];
        const [binder, inner] = this.binder(place, glob.name);
        const body = underPattern(binder, this.term(inner, glob.body));
        return {
          kind: 'LetIn',
          name: binder.name,
          value,
          type: type ?? (binder.type.kind === 'Hole' ? null : binder.type),
          body,
          loc,
        };
      }
      case 'LetTuple': {
        const [names, inner] = this.names(place, glob.names);
        return {
          kind: 'LetTuple',
          names,
          ...this.returnClause(place, glob),
          term: this.term(place, glob.term),
          body: this.term(inner, glob.body),
          loc,
        };
      }
      case 'If': {
        const [term, ifTrue, ifFalse] = [glob.term, glob.ifTrue, glob.ifFalse].map((part) => this.term(place, part));
        return { kind: 'If', term, ...this.returnClause(place, glob), ifTrue, ifFalse, loc };
      }
      case 'Match':
        return this.match(place, glob);
      case 'Fix':
        return this.fix(place, glob);
      case 'Iteration':
        return this.iteration(place, glob);
      case 'Extension':
        return this.extension(place, glob);
      default:
        return { ...mapGlob(glob, (child) => this.term(place, child)), loc };
    }
  }

  private argument(place: Place, variable: NotationVariable): Glob {
    const value = this.valueOf(place, variable);
    const context = place.context.entering(variable.scopes);
    if (variable.binds && !variable.isList && value.kind !== 'resolved')
      this.checkBound(context, variable, this.patternOf(value));
    switch (value.kind) {
      case 'term':
        return internTerm(context, variable.binds && value.term.kind === 'Cast' ? value.term.body : value.term);
      case 'binder':
        return internTerm(context, exprOfPattern(value.pattern));
      case 'resolved':
        return globOfPattern(
          context.env,
          value.binder.pattern?.alternatives[0] ?? { kind: 'PatVar', name: value.binder.name },
          this.loc,
        );
      default:
        return userError(`The list ${variable.id} of this notation is used outside its recursive pattern.`, this.loc);
    }
  }

  /** What the notation uses both as a binder and as a term cannot be the name of a global. */
  private checkBound(context: Context, variable: NotationVariable, written: PatternExpr): void {
    const pattern = written.kind === 'Cast' ? written.pattern : written;
    const ids =
      pattern.kind === 'Atom' && !takesPatterns(variable) ? [pattern.name.id] : internPattern(context, pattern).ids;
    const { env, whole } = context;
    for (const id of ids) {
      const isVariable =
        context.binds(id) || env.named.has(id) || whole.options.ltacVars?.has(id) || whole.notationVariables?.has(id);
      if (!isVariable && !context.allowsUnbound)
        userError(`The variable ${id} was not found in the current environment.`, pattern.loc);
    }
  }

  private patternOf(value: Member): PatternExpr {
    if (value.kind === 'term') return patternOfExpr(value.term);
    return value.kind === 'binder'
      ? value.pattern
      : userError('This expression should be coercible to a pattern.', this.loc);
  }

  /** The binder that a name of the body stands for, and the place under it. */
  private binder(place: Place, name: Name): [ResolvedBinder, Place] {
    const variable = this.variable(name);
    if (!variable) {
      const isTaken = (id: Ident) =>
        (this.mentioned ??= freeIdentifiers(this.args)).has(id) ||
        place.renaming.values().includes(id) ||
        !!place.context.whole.notationVariables?.has(id);
      const fresh = name === ANONYMOUS ? name : freshIdent(name, isTaken);
      const type: Glob = { kind: 'Hole', origin: { kind: 'binder-type', name: fresh }, name: null, loc: this.loc };
      const inner = fresh === name ? place : { ...place, renaming: place.renaming.set(name, fresh) };
      return [{ name: fresh, binding: 'explicit', value: null, type }, inner];
    }
    const value = this.valueOf(place, variable);
    if (value.kind === 'resolved') return [value.binder, place];
    const { slot } = variable;
    const style = slot.kind === 'term' ? slot.as : slot.kind;
    const pattern = this.patternOf(value);
    if ((style === 'ident' || style === 'name') && pattern.kind !== 'Atom' && pattern.kind !== 'Wildcard')
      userError('This expression should be a name.', pattern.loc);
    const binding = value.kind === 'binder' ? value.binding : 'explicit';
    const { binders, inner } = internPatternBinder(place.context, pattern, binding, !takesPatterns(variable));
    // `Implicit Types` does not reach a variable that was parsed as a term or as a mere name.
    const isBare = (slot.kind === 'term' || style === 'ident' || style === 'name') && pattern.kind !== 'Cast';
    const type = isBare ? globHole({ kind: 'binder-type', name: binders[0].name }, pattern.loc) : binders[0].type;
    return [
      { ...binders[0], type },
      { ...place, context: inner },
    ];
  }

  private names(place: Place, names: readonly Name[]): [Name[], Place] {
    const resolved = names.map((name) => {
      const [binder, inner] = this.binder(place, name);
      if (binder.pattern) userError('This expression should be a name.', binder.loc);
      place = inner;
      return binder.name;
    });
    return [resolved, place];
  }

  private abstraction(place: Place, glob: GlobAbstraction): Glob {
    const own = this.term(place, glob.type);
    const [binder, inner] = this.binder(place, glob.name);
    const isOpen = glob.type.kind === 'Hole' && !glob.type.name;
    const variable = this.variable(glob.name);
    const written = variable && this.valueOf(place, variable);
    if (!isOpen && written?.kind === 'binder' && written.pattern.kind === 'Cast')
      userError('Unexpected type constraint in notation already providing a type constraint.', written.pattern.loc);
    const type = isOpen ? binder.type : own;
    const binding = binder.binding === 'explicit' ? glob.binding : binder.binding;
    return {
      kind: glob.kind,
      name: binder.name,
      binding,
      type,
      body: underPattern(binder, this.term(inner, glob.body)),
      loc: this.loc,
    };
  }

  private returnClause(place: Place, glob: { readonly alias: Name; readonly returnType: Glob | null }) {
    const [[alias], inner] = this.names(place, [glob.alias]);
    return { alias, returnType: glob.returnType && this.term(inner, glob.returnType) };
  }

  private match(place: Place, glob: GlobMatch): Glob {
    let inReturn = place;
    const scrutinees = glob.scrutinees.map(({ term, alias, inClause }) => {
      const [names, inner] = this.names(inReturn, [...(inClause?.names ?? []), alias]);
      inReturn = inner;
      return {
        term: this.term(place, term),
        alias: names[names.length - 1],
        inClause: inClause && { ...inClause, names: names.slice(0, -1) },
      };
    });
    const returnType = glob.returnType && this.term(inReturn, glob.returnType);
    return {
      kind: 'Match',
      style: glob.style,
      returnType,
      scrutinees,
      clauses: glob.clauses.flatMap((c) => this.clause(place, c)),
      loc: this.loc,
    };
  }

  private clause(place: Place, clause: GlobClause): GlobClause[] {
    const { loc } = this;
    const rename = (name: Name) => {
      const [[renamed], inner] = this.names(place, [name]);
      place = inner;
      return renamed;
    };
    const rowsOf = (patterns: readonly GlobPattern[]): GlobPattern[][] =>
      patterns
        .map(alternativesOf)
        .reduce<GlobPattern[][]>((rows, options) => rows.flatMap((row) => options.map((p) => [...row, p])), [[]]);
    const alternativesOf = (pattern: GlobPattern): GlobPattern[] => {
      if (pattern.kind === 'PatConstruct') {
        const [rows, alias] = [rowsOf(pattern.args), rename(pattern.alias)];
        return rows.map((args) => ({ ...pattern, args, alias, loc }));
      }
      const variable = this.variable(pattern.name);
      const value = variable && this.valueOf(place, variable);
      if (
        !variable ||
        !value ||
        value.kind === 'resolved' ||
        variable.slot.kind === 'ident' ||
        variable.slot.kind === 'name'
      )
        return [{ kind: 'PatVar', name: rename(pattern.name), loc }];
      const { ids, alternatives } = internPattern(place.context.entering(variable.scopes), this.patternOf(value));
      place = { ...place, context: place.context.bindAll(ids) };
      return alternatives;
    };
    const rows = rowsOf(clause.patterns);
    const body = this.term(place, clause.body);
    return rows.map((patterns) => ({ ids: patterns.flatMap(patternVariables), patterns, body, loc }));
  }

  private fix(place: Place, glob: GlobFix): Glob {
    const [names, withFunctions] = this.names(
      place,
      glob.functions.map(({ name }) => name),
    );
    const functions = glob.functions.map((fn, i) => {
      let inner = withFunctions;
      const binders = fn.binders.map((binder) => {
        const [type, value] = [this.term(inner, binder.type), binder.value && this.term(inner, binder.value)];
        const [[name], next] = this.names(inner, [binder.name]);
        inner = next;
        return { ...binder, name, type, value };
      });
      return { ...fn, name: names[i], binders, type: this.term(inner, fn.type), body: this.term(inner, fn.body) };
    });
    return { ...glob, functions, loc: this.loc };
  }

  private iteration(place: Place, glob: GlobIteration): Glob {
    const list = this.args[this.variables.findIndex(({ id }) => id === glob.list)];
    let { context } = place;
    let members: Member[];
    if (list.kind === 'binders') {
      const resolved = internBinderList(context, list.binders);
      const used = resolved.binders.filter(({ value }) => !value || glob.over === 'binders');
      members = used.map((binder) => ({ kind: 'resolved', binder }));
      context = resolved.inner;
    } else members = list.kind === 'terms' ? list.terms.map((term) => ({ kind: 'term', term })) : [list];
    if (glob.reversed) members.reverse();
    const from = (index: number, context: Context): Glob => {
      if (index === members.length) return this.term({ ...place, context }, glob.end);
      const member = members[index];
      if (member.kind === 'resolved' && member.binder.name === REST)
        return globApp(globVar(ELLIPSIS), [from(index + 1, context)], this.loc);
      if (member.kind === 'resolved' && member.binder.value)
        return globAbstract('Lambda', [member.binder], from(index + 1, context), this.loc);
      return this.term(
        { ...place, context, members: place.members.set(glob.list, member), rest: (inner) => from(index + 1, inner) },
        glob.step,
      );
    };
    return from(0, context);
  }

  /** An argument that makes no sense at this place, such as a name that is not bound here, is left out. */
  private extension(place: Place, glob: GlobExtension): Glob {
    const bindings = glob.bindings.map(({ id, value }) => ({ id, value: this.term(place, value) }));
    for (const variable of this.variables) {
      if (bindings.some(({ id }) => id === variable.id)) continue;
      const value = attempt(() => this.argument(place, variable));
      if (!(value instanceof CoqError)) bindings.push({ id: variable.id, value });
      else if (!variable.binds && !variable.isList && !(value instanceof ReferenceNotFound)) throw value;
    }
    return { ...glob, bindings, loc: this.loc };
  }
}
