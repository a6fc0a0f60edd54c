/** Type inference for Ltac2, in the manner of ML with the value restriction. It also resolves names. */
import { tabulate } from '../../base/arrays';
import { anomaly, userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Ident, type KernelName } from '../../base/names';
import { PMap } from '../../base/pmap';
import type { Env } from '../../kernel/env';
import { defineWarning } from '../../state/warnings';
import {
  constructors,
  fields,
  types,
  values,
  type Branch,
  type CallSite,
  type Code,
  type Pattern,
  type Scheme,
  type Type,
} from './code';
import {
  isResolved,
  namesOfPattern,
  thunk,
  type Binding,
  type PatternSyntax,
  type Reference,
  type Syntax,
  type TypeSyntax,
} from './syntax';
import {
  coreType,
  expand,
  functionType,
  generalize,
  instantiate,
  lowerTo,
  typePrinter,
  unify,
  UNIT,
  unknownType,
  withArguments,
} from './types';

const notUnit = defineWarning('not-unit', 'ltac');
const redundantClause = defineWarning('redundant-clause', 'ltac');
const deprecatedValue = defineWarning('deprecated-ltac2-definition', 'deprecated');
const deprecatedAbbreviation = defineWarning('deprecated-ltac2-alias', 'deprecated');

export type Typed = readonly [Code, Type];
type SyntaxOf<K extends Syntax['kind']> = Syntax & { readonly kind: K };

const quotationCheckers = new Map<string, (data: never, checker: Checker) => readonly [unknown, Type]>();

export function defineQuotationType<Raw>(
  tag: string,
  check: (data: Raw, checker: Checker) => readonly [unknown, Type],
): void {
  quotationCheckers.set(tag, check);
}

function subsumes(general: Pattern, pattern: Pattern): boolean {
  if (general.kind === 'variable') return true;
  return (
    pattern.kind === 'block' &&
    pattern.tag === general.tag &&
    general.args.every((arg, i) => subsumes(arg, pattern.args[i]))
  );
}

export class Checker {
  constructor(
    readonly env: Env,
    /** In a definition, the terms may mention no hypothesis that does not exist yet. */
    readonly strict: boolean,
    /** The definition being checked. */
    private readonly owner: KernelName | null = null,
    private readonly locals: PMap<Ident, Scheme> = PMap.empty(),
    /** The types that `'a` stands for throughout the phrase. */
    private readonly variables = new Map<Ident, Type>(),
    private readonly depth = 1,
  ) {}

  bind(id: Ident, scheme: Scheme): Checker {
    return id === ANONYMOUS
      ? this
      : new Checker(this.env, this.strict, this.owner, this.locals.set(id, scheme), this.variables, this.depth);
  }

  bindAll(ids: readonly Ident[], type: Type): Checker {
    return ids.reduce<Checker>((checker, id) => checker.bind(id, { parameters: 0, type }), this);
  }

  fresh(): Type {
    return unknownType(this.depth);
  }

  /** With `parameters`, those are the only variables allowed. */
  type(written: TypeSyntax, parameters?: readonly Ident[]): Type {
    const each = (items: readonly TypeSyntax[]) => items.map((item) => this.type(item, parameters));
    switch (written.kind) {
      case 'variable': {
        const { name, loc } = written;
        if (parameters)
          return parameters.includes(name)
            ? { kind: 'parameter', index: parameters.indexOf(name) }
            : userError(`Unbound type parameter ${name}`, loc);
        const type = this.variables.get(name) ?? unknownType(name === ANONYMOUS ? this.depth : 1);
        if (name !== ANONYMOUS) this.variables.set(name, type);
        return type;
      }
      case 'arrow':
        return functionType(each([written.from]), this.type(written.to, parameters));
      case 'tuple':
        return { kind: 'tuple', args: each(written.items) };
      case 'named': {
        const name = types.resolve(this.env, written.name);
        const expected = types.get(this.env, name).parameters;
        if (expected !== written.args.length)
          userError(
            `The type constructor ${types.show(this.env, name)} expects ${expected} argument(s), but is here applied to ${written.args.length} argument(s)`,
            written.loc,
          );
        return { kind: 'named', name, args: each(written.args) };
      }
    }
  }

  require(actual: Type, expected: Type, loc?: Loc): void {
    if (unify(this.env, actual, expected)) return;
    const show = typePrinter(this.env);
    userError(`This expression has type ${show(actual)} but an expression was expected of type ${show(expected)}`, loc);
  }

  check(syntax: Syntax, expected: Type): Code {
    const [code, type] = this.infer(syntax);
    this.require(type, expected, syntax.loc);
    return code;
  }

  /** For a phrase whose value is dropped. */
  statement(syntax: Syntax): Code {
    const [code, type] = this.infer(syntax);
    const head = expand(this.env, type);
    if (head.kind !== 'unknown' && !(head.kind === 'tuple' && head.args.length === 0))
      notUnit(
        this.env,
        `This expression should have type unit but has type ${typePrinter(this.env)(type)}.`,
        syntax.loc,
      );
    return code;
  }

  private siteOf(range: Loc | undefined): CallSite | null {
    return range ? { range, owner: this.owner } : null;
  }

  private instanceOf(name: KernelName): Type & { kind: 'named' } {
    return { kind: 'named', name, args: tabulate(types.get(this.env, name).parameters, () => this.fresh()) };
  }

  private constructorOf(written: Reference, given: number, loc?: Loc) {
    const label = constructors.resolve(this.env, written);
    const { type: owner, tag, args } = constructors.get(this.env, label);
    if (args.length !== given)
      userError(
        `Constructor ${constructors.show(this.env, label)} expects ${args.length} arguments, but is applied to ${given} arguments`,
        loc,
      );
    const type = this.instanceOf(owner);
    return { label, tag, type, argTypes: args.map((arg) => withArguments(arg, type.args)) };
  }

  /** Adds the pattern's variables to `bound`. */
  private pattern(written: PatternSyntax, type: Type, bound: Map<Ident, Type>): Pattern {
    const { loc } = written;
    switch (written.kind) {
      case 'variable':
        if (bound.has(written.name)) userError(`Variable ${written.name} is bound several times in this matching`, loc);
        if (written.name !== ANONYMOUS) bound.set(written.name, type);
        return { kind: 'variable', name: written.name, type };
      case 'cast':
        this.require(type, this.type(written.type), loc);
        return this.pattern(written.pattern, type, bound);
      case 'tuple': {
        const args = written.items.map(() => this.fresh());
        this.require(type, { kind: 'tuple', args }, loc);
        return {
          kind: 'block',
          tag: 0,
          label: null,
          args: written.items.map((item, i) => this.pattern(item, args[i], bound)),
        };
      }
      case 'constructor': {
        const { label, tag, type: own, argTypes } = this.constructorOf(written.name, written.args.length, loc);
        this.require(type, own, loc);
        return { kind: 'block', tag, label, args: written.args.map((arg, i) => this.pattern(arg, argTypes[i], bound)) };
      }
    }
  }

  private under(bound: ReadonlyMap<Ident, Type>): Checker {
    return [...bound].reduce<Checker>((checker, [id, type]) => checker.bindAll([id], type), this);
  }

  /** Whether evaluating it has no effect, so that its type may be generalised. */
  isValue(code: Code): boolean {
    if (code.kind === 'block') return !code.mutable && code.args.every((arg) => this.isValue(arg));
    if (code.kind === 'let') return code.bindings.every(({ value }) => this.isValue(value)) && this.isValue(code.body);
    if (code.kind === 'literal') return typeof code.value === 'bigint';
    return code.kind === 'local' || code.kind === 'global' || code.kind === 'fun' || code.kind === 'external';
  }

  /** The checker under the bindings, and their code. */
  bindings(written: readonly Binding[], recursive: boolean): [Checker, Branch[]] {
    const deeper = new Checker(this.env, this.strict, this.owner, this.locals, this.variables, this.depth + 1);
    const bound = new Map<Ident, Type>();
    const declared = written.map(() => deeper.fresh());
    const patterns = written.map(({ pattern }, i) => deeper.pattern(pattern, declared[i], bound));
    const inner = recursive ? deeper.under(bound) : deeper;
    const branches = written.map(({ value: syntax }, i): Branch => {
      const [pattern, value] = [patterns[i], inner.check(syntax, declared[i])];
      if (recursive && (value.kind !== 'fun' || pattern.kind !== 'variable'))
        userError('Recursive tactic definitions must be functions', syntax.loc);
      this.checkCoverage([[pattern]], written[i].pattern.loc);
      if (!this.isValue(value)) lowerTo(declared[i], this.depth);
      return { pattern, value };
    });
    return [
      [...bound].reduce<Checker>((checker, [id, type]) => checker.bind(id, generalize(type, this.depth)), this),
      branches,
    ];
  }

  /** A constructor that the rows of patterns leave out, `_` if none in particular, or null if they cover everything. */
  private uncovered(rows: readonly (readonly Pattern[])[]): string | null {
    if (rows.length === 0) return ANONYMOUS;
    if (rows[0].length === 0) return null;
    const heads = rows.flatMap(([first]) => (first.kind === 'block' ? [first] : []));
    const others = () => this.uncovered(rows.filter(([first]) => first.kind === 'variable').map((row) => row.slice(1)));
    const within = (head: Pattern & { kind: 'block' }) => {
      const widened = (first: Pattern) => (first.kind === 'block' ? first.args : head.args.map(() => first));
      return this.uncovered(
        rows
          .filter(([first]) => first.kind === 'variable' || first.tag === head.tag)
          .map(([first, ...rest]) => [...widened(first), ...rest]),
      );
    };
    const label = heads[0]?.label;
    if (heads.length > 0 && !label) return within(heads[0]);
    const definition = label && 'kind' in label ? types.get(this.env, constructors.get(this.env, label).type) : null;
    if (definition?.kind !== 'variant') return others();
    for (const [tag, member] of definition.members.entries()) {
      const head = heads.find((candidate) => candidate.tag === tag);
      const missing = head ? within(head) : others() && constructors.show(this.env, member);
      if (missing) return missing;
    }
    return null;
  }

  private checkCoverage(rows: readonly (readonly Pattern[])[], loc?: Loc): void {
    const missing = this.uncovered(rows);
    if (missing)
      userError(
        missing === ANONYMOUS ? 'Missing default case' : `Unhandled match case for constructor ${missing}`,
        loc,
      );
  }

  private match({ subject: written, branches: clauses, loc }: SyntaxOf<'match'>): Typed {
    const [subject, subjectType] = this.infer(written);
    const result = this.fresh();
    const rows: Pattern[][] = [];
    const branches = clauses.map(({ pattern: syntax, value }) => {
      const bound = new Map<Ident, Type>();
      const pattern = this.pattern(syntax, subjectType, bound);
      if (rows.some(([earlier]) => subsumes(earlier, pattern)))
        redundantClause(this.env, 'The following clause is redundant.', syntax.loc);
      rows.push([pattern]);
      return { pattern, value: this.under(bound).check(value, result), site: this.siteOf(value.loc) };
    });
    const head = expand(this.env, subjectType);
    const definition = head.kind === 'named' ? types.get(this.env, head.name) : null;
    if (rows.length > 0) this.checkCoverage(rows, loc);
    else if (definition?.kind !== 'variant' || definition.members.length > 0)
      userError(
        head.kind === 'unknown'
          ? 'Cannot infer an empty type for this expression'
          : `Type ${typePrinter(this.env)(head)} is not an empty type`,
        loc,
      );
    return [{ kind: 'match', subject, branches }, result];
  }

  private fieldOf(written: Reference) {
    const name = fields.resolve(this.env, written);
    return { name, ...fields.get(this.env, name) };
  }

  private record({ fields: written, loc }: SyntaxOf<'record'>): Typed {
    if (written.length === 0) userError('Cannot infer the corresponding record type', loc);
    const given = written.map(({ name, value }) => ({ ...this.fieldOf(name), value }));
    const type = this.instanceOf(given[0].type);
    const definition = types.get(this.env, type.name);
    const members = definition.kind === 'record' ? definition.members : [];
    const show = (name: KernelName) => fields.show(this.env, name);
    for (const { name, type: owner } of given)
      if (owner !== type.name)
        userError(`Field ${show(name)} does not pertain to record definition ${types.show(this.env, type.name)}`, loc);
    const args = members.map((member) => {
      const [field, again] = given.filter(({ name }) => name === member);
      if (!field || again) userError(`Field ${show(member)} is ${again ? 'defined several times' : 'undefined'}`, loc);
      return this.check(field.value, withArguments(field.fieldType, type.args));
    });
    return [{ kind: 'block', tag: 0, label: members, args, mutable: given.some(({ mutable }) => mutable) }, type];
  }

  private localOf(name: Reference): Scheme | undefined {
    return isResolved(name) || name.path.length > 0 ? undefined : this.locals.get(name.id);
  }

  private name(written: Reference, loc?: Loc): Typed {
    const local = this.localOf(written);
    if (local && !isResolved(written)) return [{ kind: 'local', id: written.id }, instantiate(local, this.depth)];
    const name = values.resolve(this.env, written);
    const definition = values.get(this.env, name);
    if (definition.deprecation) {
      const { since, note } = definition.deprecation;
      const [warn, noun] =
        definition.kind === 'value' ? [deprecatedValue, 'definition'] : [deprecatedAbbreviation, 'alias'];
      warn(
        this.env,
        `Ltac2 ${noun} ${values.show(this.env, name)} is deprecated${since ? ` since ${since}` : ''}.${note ? ` ${note}` : ''}`,
        loc,
      );
    }
    return definition.kind === 'value'
      ? [{ kind: 'global', name }, instantiate(definition.scheme, this.depth)]
      : this.infer({ ...definition.body, loc });
  }

  private application(head: Syntax, written: readonly Syntax[], loc?: Loc): Typed {
    if (head.kind === 'constructor') {
      const { label, tag, type, argTypes } = this.constructorOf(head.name, written.length, loc);
      return [
        { kind: 'block', tag, label, args: written.map((arg, i) => this.check(arg, argTypes[i])), mutable: false },
        type,
      ];
    }
    // The arguments of an abbreviation such as `try` are delayed.
    const delays =
      head.kind === 'name' &&
      !this.localOf(head.name) &&
      values.get(this.env, values.resolve(this.env, head.name)).kind === 'abbreviation';
    const [fn, fnType] = this.infer(head);
    let type = fnType;
    const args = written.map((arg, i) => {
      const [from, to] = [this.fresh(), this.fresh()];
      if (!unify(this.env, type, functionType([from], to))) {
        const shown = typePrinter(this.env)(fnType);
        userError(
          i === 0
            ? `This expression has type ${shown} and is not a function`
            : `This function has type ${shown} and is applied to too many arguments`,
          loc,
        );
      }
      type = to;
      return this.check(delays ? thunk(arg) : arg, from);
    });
    return [{ kind: 'apply', fn, args, site: this.siteOf(loc) }, type];
  }

  infer(syntax: Syntax): Typed {
    const { loc } = syntax;
    switch (syntax.kind) {
      case 'literal':
        return [
          { kind: 'literal', value: syntax.value },
          coreType(typeof syntax.value === 'string' ? 'string' : 'int'),
        ];
      case 'name':
        return this.name(syntax.name, loc);
      case 'constructor':
        return this.application(syntax, [], loc);
      case 'apply':
        return this.application(syntax.fn, syntax.args, loc);
      case 'tuple': {
        const items = syntax.items.map((item) => this.infer(item));
        return [
          { kind: 'block', tag: 0, label: null, args: items.map(([code]) => code), mutable: false },
          { kind: 'tuple', args: items.map(([, type]) => type) },
        ];
      }
      case 'fun': {
        const paramTypes = syntax.params.map(() => this.fresh());
        const bounds = syntax.params.map(() => new Map<Ident, Type>());
        const params = syntax.params.map((param, i) => this.pattern(param, paramTypes[i], bounds[i]));
        this.checkCoverage([params], loc);
        const [body, result] = bounds
          .reduce<Checker>((checker, bound) => checker.under(bound), this)
          .infer(syntax.body);
        return [{ kind: 'fun', params, body }, functionType(paramTypes, result)];
      }
      case 'let': {
        const [inner, bindings] = this.bindings(syntax.bindings, syntax.recursive);
        const [body, type] = inner.infer(syntax.body);
        return [{ kind: 'let', recursive: syntax.recursive, bindings, body }, type];
      }
      case 'cast': {
        const type = this.type(syntax.type);
        return [this.check(syntax.value, type), type];
      }
      case 'sequence': {
        const first: Branch = { pattern: { kind: 'variable', name: ANONYMOUS }, value: this.statement(syntax.first) };
        const [body, type] = this.infer(syntax.second);
        return [{ kind: 'let', recursive: false, bindings: [first], body }, type];
      }
      case 'match':
        return this.match(syntax);
      case 'record':
        return this.record(syntax);
      case 'field': {
        const { name, type: owner, index, mutable, fieldType } = this.fieldOf(syntax.name);
        if (syntax.assigned && !mutable) userError(`Field ${fields.show(this.env, name)} is not mutable`, loc);
        const recordType = this.instanceOf(owner);
        const [record, type] = [this.check(syntax.record, recordType), withArguments(fieldType, recordType.args)];
        const assigned = syntax.assigned && this.check(syntax.assigned, type);
        return [{ kind: 'field', record, name, index, assigned }, assigned ? UNIT : type];
      }
      case 'quotation': {
        const check = quotationCheckers.get(syntax.tag) ?? anomaly(`unknown Ltac2 quotation ${syntax.tag}`);
        const [data, type] = check(syntax.data as never, this);
        return [{ kind: 'quotation', tag: syntax.tag, data }, type];
      }
    }
  }
}

/** Resolves the global names in the body of a notation, which is typed only where it is used. */
export function resolveNames(env: Env, syntax: Syntax, bound: readonly Ident[]): Syntax {
  const inside = (child: Syntax, patterns: readonly PatternSyntax[] = []) =>
    resolveNames(env, child, [...bound, ...patterns.flatMap(namesOfPattern)]);
  const each = (children: readonly Syntax[]) => children.map((child) => inside(child));
  const type = (written: TypeSyntax): TypeSyntax => {
    if (written.kind === 'named')
      return { kind: 'named', name: types.resolve(env, written.name), args: written.args.map(type) };
    if (written.kind === 'arrow') return { kind: 'arrow', from: type(written.from), to: type(written.to) };
    return written.kind === 'tuple' ? { kind: 'tuple', items: written.items.map(type) } : written;
  };
  const pattern = (written: PatternSyntax): PatternSyntax => {
    if (written.kind === 'constructor')
      return { kind: 'constructor', name: constructors.resolve(env, written.name), args: written.args.map(pattern) };
    if (written.kind === 'cast') return { kind: 'cast', pattern: pattern(written.pattern), type: type(written.type) };
    return written.kind === 'tuple' ? { kind: 'tuple', items: written.items.map(pattern) } : written;
  };
  switch (syntax.kind) {
    case 'name': {
      const { name } = syntax;
      return !isResolved(name) && name.path.length === 0 && bound.includes(name.id)
        ? syntax
        : { kind: 'name', name: values.resolve(env, name) };
    }
    case 'constructor':
      return { kind: 'constructor', name: constructors.resolve(env, syntax.name) };
    case 'tuple':
      return { kind: 'tuple', items: each(syntax.items) };
    case 'fun':
      return { kind: 'fun', params: syntax.params.map(pattern), body: inside(syntax.body, syntax.params) };
    case 'apply':
      return { kind: 'apply', fn: inside(syntax.fn), args: each(syntax.args) };
    case 'let': {
      const patterns = syntax.bindings.map((binding) => binding.pattern);
      const bindings = syntax.bindings.map((b) => ({
        pattern: pattern(b.pattern),
        value: inside(b.value, syntax.recursive ? patterns : []),
      }));
      return { ...syntax, bindings, body: inside(syntax.body, patterns) };
    }
    case 'cast':
      return { kind: 'cast', value: inside(syntax.value), type: type(syntax.type) };
    case 'sequence':
      return { kind: 'sequence', first: inside(syntax.first), second: inside(syntax.second) };
    case 'match':
      return {
        kind: 'match',
        subject: inside(syntax.subject),
        branches: syntax.branches.map((b) => ({ pattern: pattern(b.pattern), value: inside(b.value, [b.pattern]) })),
      };
    case 'record':
      return {
        kind: 'record',
        fields: syntax.fields.map(({ name, value }) => ({ name: fields.resolve(env, name), value: inside(value) })),
      };
    case 'field':
      return {
        kind: 'field',
        record: inside(syntax.record),
        name: fields.resolve(env, syntax.name),
        assigned: syntax.assigned && inside(syntax.assigned),
      };
    default:
      return syntax;
  }
}
