/** Untyped Coq terms as Elpi source: `{{ ... }}` with `lp:` inside it, and the raw arguments of commands and tactics. */
import type { CompileOptions } from '../../../elpi';
import { TermScope } from '../../../elpi/compile/scope';
import { ElpiError, type Place } from '../../../elpi/errors';
import { instantiate, TemplateBuilder, type Slots } from '../../../elpi/runtime/template';
import { applyTo } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import { parseTerm } from '../../../elpi/syntax/terms';
import { apply, global, mapChildren, type Expr as Code } from '../../../elpi/syntax/tree';
import { tabulate } from '../../base/arrays';
import { CoqError, userError } from '../../base/errors';
import { layout } from '../../base/layout';
import { ANONYMOUS, variableRef, type GlobalRef, type Ident, type Inductive, type Name } from '../../base/names';
import type { Env } from '../../kernel/env';
import { type Level, maxOf, SET, SET_LEVEL, sortOfUniverse } from '../../kernel/sorts';
import { qualidText, termNames } from '../../state/nametab';
import { libRef } from '../../state/registered';
import { refExpr, type Expr } from '../../syntax/expr';
import {
  globAbstract,
  globApp,
  globHole,
  globRef,
  type Glob,
  type GlobApp,
  type GlobLevel,
  type GlobMatch,
  type GlobSort,
} from '../../syntax/glob';
import { qualid } from '../../syntax/grammar/basic';
import { FAIL, parser, quotation, rule } from '../../syntax/grammar/parser';
import { TokenStream } from '../../syntax/grammar/stream';
import { lconstr, term } from '../../syntax/grammar/terms';
import { defineTermExtension } from '../../syntax/intern/context';
import { intern } from '../../syntax/intern/intern';
import {
  bindingWord,
  CONSTANT,
  CONSTRUCTOR,
  FLOAT64,
  INDUCTIVE,
  INSTANCE,
  NAME,
  PROJECTION,
  UINT63,
  UNIVERSE,
} from './data';
import { inexpressible } from './inexpressible';
import type { Context } from './world';
import { recordOfField } from '../../syntax/records';

export const elpiCode = quotation('lp:');

interface Antiquotation {
  readonly text: string;
  readonly start: number;
}

/** `lib:key` and `lib:@key` stand for the name of the global that is registered so. */
const registeredGlobal = parser<Expr>('registered global', (input) => {
  if (!input.is('lib') || !input.touchesNext() || !/^:@?$/.test(input.peek(1).text)) return FAIL;
  const { start } = input.next();
  const isExplicit = input.next().text === ':@' || input.accept('@');
  const key = qualid.expect(input);
  const loc = { start, end: key.loc!.end };
  const ref = libRef(input, qualidText(key));

  // The full name is one that no binder can capture.
  const name = { ...(termNames.fullName(input, ref) ?? userError(`${qualidText(key)} is out of scope.`, loc)), loc };
  return isExplicit ? { kind: 'ExplicitApp', name, levels: null, args: [], loc } : refExpr(name);
});

term.addAt(
  { level: 0, plugin: 'elpi' },
  rule([elpiCode], ({ value, loc }): Expr => ({
    kind: 'Extension',
    tag: 'elpi',
    data: { text: value, start: loc!.start },
    loc,
  })),
  rule([registeredGlobal], (expr) => expr),
);

defineTermExtension<Antiquotation>('elpi', (data) => data);

/** The text between a quotation's brackets, and how far in it starts. */
export function unbracketed(text: string): { readonly text: string; readonly offset: number } {
  const offset = /^(\{+|\(|\[+|)/.exec(text)![0].length;
  return { text: text.slice(offset, text.length - offset), offset };
}

/** Coq's bound variables live beside Elpi's, under keys that Elpi cannot write. */
const keyOf = (id: Ident): string => `coq ${id}`;

interface Unknowns {
  /** The variables of the binders around the part being quoted, the anonymous ones too. */
  readonly bound: Code[];
  count: number;
}

export class Quoter {
  /** The `decl` and `def` clauses of the binders around the part being quoted, which a spilled goal may need. */
  private readonly hypotheses: Code[] = [];
  /** Shared with the quotations around this one. */
  unknowns: Unknowns = { bound: [], count: 0 };
  /** A hole is a variable of the clause. It may depend on Coq's binders around it, and not on Elpi's. */
  holeUnder = (bound: readonly Code[]): Code => apply(this.unknown, bound.slice(), this.place);
  /** The level that a declaration being read gives this name. */
  levelNamed: (id: Ident) => Level | undefined = () => undefined;
  /** The type being declared, and the uniform parameters to which it must be applied, and which Elpi leaves out. */
  family: { readonly id: Ident; readonly parameters: readonly Name[] } | null = null;

  constructor(
    private readonly env: Env,
    readonly place: Place,
    /** For a variable that no binder of the term binds. */
    private readonly free: (id: Ident, quoter: Quoter) => Code | undefined = () => undefined,
  ) {}

  node(head: string, ...args: Code[]): Code {
    return apply(global(head, this.place), args);
  }

  data<T>(type: E.DataType<T>, value: T): Code {
    return { kind: 'data', type: type.name, value, place: this.place };
  }

  list(items: readonly Code[]): Code {
    return items.reduceRight((rest, item) => this.node('::', item, rest), this.node('[]'));
  }

  binds(scope: TermScope, id: Ident): boolean {
    return scope.lookUp(keyOf(id)) !== undefined;
  }

  under(scope: TermScope, name: Name, body: (inner: TermScope) => Code): Code {
    return scope.under(name === ANONYMOUS ? '_' : keyOf(name), this.place, (inner, variable) => {
      this.unknowns.bound.push(variable);
      const quoted = body(inner);
      this.unknowns.bound.pop();
      return quoted;
    });
  }

  /** `parameter id kind type x\ ...`, as arities and declarations have. */
  parameter(
    scope: TermScope,
    name: Name,
    binding: Parameters<typeof bindingWord>[0],
    type: Glob,
    body: (inner: TermScope) => Code,
  ): Code {
    return this.node(
      'parameter',
      this.data(E.STRING, name),
      this.node(bindingWord(binding)),
      this.term(scope, type),
      this.under(scope, name, body),
    );
  }

  private get hole(): Code {
    return this.holeUnder(this.unknowns.bound);
  }

  private get unknown(): Code {
    return { kind: 'variable', name: `_ unknown ${this.unknowns.count++}`, place: this.place };
  }

  gref(ref: GlobalRef): Code {
    if (ref.kind === 'Inductive') return this.node('indt', this.data(INDUCTIVE, ref));
    return ref.kind === 'Constructor'
      ? this.node('indc', this.data(CONSTRUCTOR, ref))
      : this.node('const', this.data(CONSTANT, ref));
  }

  private level(name: GlobLevel): Level | undefined {
    if (name.kind === 'anonymous') return undefined;
    return name.kind === 'named' ? this.levelNamed(name.id) : name.kind === 'level' ? name.level : SET_LEVEL;
  }

  private instance(written: readonly GlobLevel[] | null): Code {
    if (written?.some(({ kind }) => kind === 'Prop' || kind === 'SProp'))
      userError('A universe instance cannot contain Prop or SProp.');
    const levels = written?.map((name) => this.level(name));
    return levels?.every((level) => level !== undefined) ? this.data(INSTANCE, levels) : this.unknown;
  }

  private sort(sort: GlobSort): Code {
    const only = sort.kind === 'max' && sort.members.length === 1 ? sort.members[0].name.kind : null;
    if (only === 'Prop' || only === 'SProp') return this.node(only.toLowerCase());
    const members = (sort.kind === 'max' ? sort.members : []).flatMap(({ name, offset }) => {
      const level = this.level(name);
      return level ? [{ level, offset }] : [];
    });
    if (sort.kind === 'anonymous' || members.length < sort.members.length) return this.node('typ', this.unknown);

    return this.node('typ', this.data(UNIVERSE, only === 'Set' ? SET : sortOfUniverse(maxOf(members))));
  }

  term(scope: TermScope, glob: Glob): Code {
    const visit = (part: Glob) => this.term(scope, part);

    switch (glob.kind) {
      case 'Ref':
        return this.env.universesOf(glob.ref)
          ? this.node('pglobal', this.gref(glob.ref), this.instance(glob.levels))
          : this.node('global', this.gref(glob.ref));
      case 'Var':
        return scope.lookUp(keyOf(glob.id)) ?? this.free(glob.id, this) ?? this.sectionVariable(glob.id);
      case 'App': {
        if (glob.head.kind === 'Var' && glob.head.id === this.family?.id) {
          const { id, parameters } = this.family;
          parameters.forEach((parameter, i) => {
            const arg = glob.args[i] as Glob | undefined;
            if (arg?.kind !== 'Hole' && !(arg?.kind === 'Var' && arg.id === parameter))
              userError(
                `The inductive type ${id} must be applied to its parameter ${parameter}. Put a bar before those that vary.`,
                glob.loc,
              );
          });
          const rest = glob.args.slice(parameters.length).map(visit);
          return rest.length === 0 ? visit(glob.head) : this.node('app', this.list([visit(glob.head), ...rest]));
        }
        const projected = this.primitiveProjection(glob);
        if (projected) return this.node('app', this.list([projected.head, ...projected.args.map(visit)]));
        const head = glob.head.kind === 'App' ? globApp(glob.head, glob.args) : null;
        return head
          ? visit(head)
          : glob.args.length === 0
            ? visit(glob.head)
            : this.node('app', this.list([glob.head, ...glob.args].map(visit)));
      }
      case 'Lambda':
      case 'Prod':
        return this.binder(scope, glob.kind === 'Prod' ? 'prod' : 'fun', glob.name, [visit(glob.type)], glob.body);
      case 'LetIn':
        return this.binder(
          scope,
          'let',
          glob.name,
          [glob.type ? visit(glob.type) : this.hole, visit(glob.value)],
          glob.body,
        );
      case 'Cast':
        return this.node(
          'let',
          this.data(NAME, { id: ANONYMOUS }),
          visit(glob.type),
          visit(glob.body),
          scope.under('_', this.place, (_, bound) => bound),
        );
      case 'Sort':
        return this.node('sort', this.sort(glob.sort));
      case 'Hole':
        return this.hole;
      case 'Int':
        return this.node('primitive', this.node('uint63', this.data(UINT63, glob.value)));
      case 'Float':
        return this.node('primitive', this.node('float64', this.data(FLOAT64, { value: glob.value })));
      case 'Match':
        return this.match(scope, glob);
      case 'LetTuple':
      case 'If': {
        const branches = glob.kind === 'If' ? [glob.ifTrue, glob.ifFalse] : [untypedFunction(glob.names, glob.body)];

        return this.node(
          'match',
          visit(glob.term),
          glob.returnType ? visit(untypedFunction([glob.alias], glob.returnType)) : this.hole,
          this.list(branches.map(visit)),
        );
      }
      case 'Fix': {
        const [{ name: id, binders, decreasing, type, body }, ...others] = glob.functions;
        if (glob.cofix || others.length > 0) break;
        const position =
          decreasing ??
          (binders.length === 1 ? 0 : userError('A fixpoint in a quotation needs {struct ...}.', glob.loc));
        const parts = [this.data(E.INT, position), visit(globAbstract('Prod', binders, type))];
        return this.binder(scope, 'fix', id, parts, globAbstract('Lambda', binders, body));
      }
      case 'Extension':
        if (glob.tag === 'elpi') return this.inContext(this.antiquotation(scope, glob.data as Antiquotation));
    }
    return inexpressible(`this form of term (${glob.kind}) in a quotation or argument`, glob.loc);
  }

  /** Only `r.(p)` is a primitive projection, and not `p r` or `r.(@p A)`. Once resolved, it is told by the order of its parts. */
  private primitiveProjection({ head, args }: GlobApp): { readonly head: Code; readonly args: readonly Glob[] } | null {
    if (head.kind !== 'Ref' || head.ref.kind !== 'Constant') return null;
    const record = recordOfField(this.env, head.ref);
    const { label } = head.ref.name;
    const index =
      (record && this.env.inductive(record.inductive).projections?.findIndex((field) => field.label === label)) ?? -1;
    if (!record || index < 0) return null;
    const { inductive, paramCount } = record;
    const subject = args[paramCount]?.loc;
    if (
      !subject ||
      !head.loc ||
      subject.start >= head.loc.start ||
      args.slice(0, paramCount).some(({ kind }) => kind !== 'Hole')
    )
      return null;
    const projection = this.data(PROJECTION, inductive.projection(paramCount, index, label));
    return {
      head: this.node('primitive', this.node('proj', projection, this.data(E.INT, paramCount + index))),
      args: args.slice(paramCount),
    };
  }

  /** `parts` come between the name and the body. */
  private binder(
    scope: TermScope,
    tag: 'fun' | 'prod' | 'let' | 'fix',
    id: Name,
    parts: readonly Code[],
    body: Glob,
  ): Code {
    const name = this.data(NAME, { id });
    const quoted = this.under(scope, id, (inner) => {
      if (id === ANONYMOUS) return this.term(inner, body);
      this.hypotheses.push(
        this.node(
          tag === 'let' ? 'def' : 'decl',
          inner.lookUp(keyOf(id))!,
          name,
          ...parts.slice(Number(tag === 'fix')),
        ),
      );
      const inside = this.term(inner, body);
      this.hypotheses.pop();
      return inside;
    });
    return this.node(tag, name, ...parts, quoted);
  }

  private inContext(code: Code): Code {
    if (code.kind === 'spill')
      return {
        ...code,
        goal: this.hypotheses.reduceRight((goal, hypothesis) => this.node('=>', hypothesis, goal), code.goal),
      };
    return mapChildren(code, (child) => this.inContext(child));
  }

  private sectionVariable(id: Ident): Code {
    return this.env.named.has(id)
      ? this.node('global', this.gref(variableRef(id)))
      : userError(`The variable ${id} has no counterpart in Elpi.`);
  }

  /** In `lp:(F x y)` the arguments are Coq's variables. */
  private antiquotation(scope: TermScope, written: Antiquotation): Code {
    const { text, offset } = unbracketed(written.text);
    const code = parseTerm({ file: this.place.file, text, offset: written.start + offset });
    if (written.text[0] !== '(' || code.kind !== 'apply') return scope.resolve(code);
    const args = code.args.map((arg) => (arg.kind === 'name' && scope.lookUp(keyOf(arg.name))) || scope.resolve(arg));
    return apply(scope.resolve(code.head), args, code.place);
  }

  private match(scope: TermScope, { scrutinees, clauses, returnType, loc }: GlobMatch): Code {
    const refuse = (): never =>
      userError('A match in Elpi has one scrutinee, and patterns that are a constructor applied to variables.', loc);
    const [{ term: scrutinee, alias, inClause }] = scrutinees.length === 1 ? scrutinees : refuse();
    const heads = clauses.flatMap(({ patterns: [pattern] }) => (pattern.kind === 'PatConstruct' ? [pattern.ref] : []));
    const inductive: Inductive | undefined = inClause?.inductive ?? heads[0]?.inductive;
    if (!inductive)
      return clauses.length > 0
        ? refuse()
        : this.node(
            'match',
            this.term(scope, scrutinee),
            this.term(scope, untypedFunction([alias], returnType ?? globHole())),
            this.list([]),
          );
    const { constructors, indexCount } = this.env.inductive(inductive);
    const indices = inClause?.names ?? tabulate(indexCount, () => ANONYMOUS);
    const family = globApp(
      globRef(inductive),
      tabulate(this.env.block(inductive.block).paramCount + indexCount, () => globHole()),
    );
    const motive = untypedFunction(indices, {
      kind: 'Lambda',
      name: alias,
      binding: 'explicit',
      type: family,
      body: returnType ?? globHole(),
    });
    const branches = constructors.map(({ name, argCount }, i) => {
      const { patterns, body } =
        clauses.find(({ patterns: [p] }) => p.kind === 'PatVar' || p.ref.index === i) ??
        userError(`This match has no branch for ${name}.`, loc);
      const [pattern] = patterns;
      if (pattern.kind === 'PatVar')
        return pattern.name === ANONYMOUS
          ? untypedFunction(
              tabulate(argCount, () => ANONYMOUS),
              body,
            )
          : refuse();
      return untypedFunction(
        pattern.args.map((arg) => (arg.kind === 'PatVar' ? arg.name : refuse())),
        body,
      );
    });
    return this.node(
      'match',
      this.term(scope, scrutinee),
      this.term(scope, motive),
      this.list(branches.map((branch) => this.term(scope, branch))),
    );
  }
}

const untypedFunction = (names: readonly Name[], body: Glob): Glob =>
  globAbstract(
    'Lambda',
    names.map((name) => ({ name, binding: 'explicit', value: null, type: globHole() })),
    body,
  );

function readQuotation(env: Env, text: string, place: Place, scope: TermScope): Glob {
  // Padding makes the places inside the quotation those of the file.
  const input = new TokenStream(env, ' '.repeat(place.start) + text, place.start);
  const expr = lconstr.expect(input);
  // Coq-Elpi ignores what follows the term, and its own derive.eqbcorrect has a parenthesis too many there.
  while (input.is(')')) input.next();
  if (input.peek().kind !== 'end') input.error('the quotation should end here');
  return intern(env, expr, { ltacVars: { has: (id) => scope.lookUp(keyOf(id)) !== undefined } });
}

export function coqQuotations(env: Env): CompileOptions {
  const unknowns: Unknowns = { bound: [], count: 0 };
  return {
    backquoted: (id, place) => new Quoter(env, place).data(NAME, { id }),
    quotation({ language, text, place }, scope) {
      try {
        const glob = readQuotation(env, text, place, scope);
        const quoter = new Quoter(env, place);
        quoter.unknowns = unknowns;
        if (language === null || language === 'coq') return quoter.term(scope, glob);
        if (language !== 'gref') userError(`There is no quotation named ${language}.`);
        const head = glob.kind === 'App' && glob.args.every(({ kind }) => kind === 'Hole') ? glob.head : glob;
        const ref = head.kind === 'Ref' ? head.ref : head.kind === 'Var' ? variableRef(head.id) : null;
        return quoter.gref(ref ?? userError('A global reference is expected.'));
      } catch (error) {
        if (!(error instanceof CoqError)) throw error;
        throw new ElpiError('compile', layout(error.doc), { ...place, ...error.loc });
      }
    },
  };
}

/**
 * What `build` quotes, as a term in this context. `values` gives the variables that are neither bound nor hypotheses.
 * Its holes see neither the names that are no hypotheses, nor its first `hidden` binders: a program may put any term in
 * their place, as Hierarchy Builder does with abbreviations.
 */
export function quoteAtRunTime(
  context: Context,
  build: (quoter: Quoter, scope: TermScope) => Code,
  values: (id: Ident) => E.Term | undefined = () => undefined,
  hidden = 0,
): E.Term {
  const place = { file: '', start: 0, end: 0 };
  const known = new Map<string, E.Term>();
  const quoter = new Quoter(context.env, place, (id) => {
    const level = context.levels.get(id);
    const value = values(id) ?? (level === undefined ? undefined : E.mkName(level));
    if (value) known.set(keyOf(id), value);
    return value && { kind: 'variable', name: keyOf(id), place };
  });
  const visible = E.namesBetween(0, context.depth).filter(({ level }) => context.ids.has(level));
  quoter.holeUnder = (bound) => {
    const name = `hole ${known.size}`;
    known.set(name, applyTo(E.mkVariable(0), visible));
    const hole: Code = { kind: 'variable', name, place };
    return bound.length > hidden ? apply(hole, bound.slice(hidden), place) : hole;
  };
  const builder = new TemplateBuilder();
  const template = builder.build(
    build(quoter, TermScope.of({ qualify: (name) => name, macro: () => undefined })),
    false,
  );
  const slots: Slots = new Array(builder.slots.size);
  for (const [name, value] of known) slots[builder.slots.get(name)!] = value;
  return instantiate(template, slots, context.depth);
}
