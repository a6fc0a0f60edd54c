/** Lays out an untyped term as Coq does. */
import { brk, hov, hv, join, newline, space, vbox, type Doc } from '../base/doc';
import { checkInterrupt } from '../base/interrupt';
import { ANONYMOUS, type Name } from '../base/names';
import { PSet } from '../base/pmap';
import { findCoercion } from '../elaborate/coercion/graph';
import type { Env } from '../kernel/env';
import { qualidText, universeNames } from '../state/nametab';
import {
  globApp,
  globHole,
  globRef,
  globVar,
  REST,
  type Glob,
  type GlobAbstraction,
  type GlobExtension,
  type GlobFix,
  type GlobFunction,
  type GlobIf,
  type GlobIteration,
  type GlobLetIn,
  type GlobLetTuple,
  type GlobMatch,
  type GlobScrutinee,
} from '../syntax/glob';
import { globMentions, mapGlob, returnTypeBinders } from '../syntax/glob-ops';
import { availability } from '../syntax/notation/scopes';
import { entryAccepts, entryCoercionPath, type PrintingRule } from '../syntax/notation/tables';
import { CONSTR, NO_SCOPES } from '../syntax/notation/types';
import { allArguments, appliedReference, argumentsOf, globalName } from './application';
import { bindersDoc, boundNames, patternBinder, patternPhrase } from './binders';
import { type LetsData, LETS_TAG, ALIAS_TAG, asPatternBinder, groupClauses, type AliasData } from './clauses';
import { ANY_TERM, asType, subterm, under, type Position, type Printer } from './context';
import { NOT_IN_ENTRY, notationFor, showsInHexadecimal, throughCoercions } from './notation';
import { nameBinder, type WrittenBinder } from './notation-match';
import { printsAsCoercion, printingFlags } from './options';
import {
  decimalFloatText,
  applied,
  atLevel,
  atom,
  commaList,
  delimited,
  existential,
  explicitApplication,
  hexadecimalFloatText,
  instanceDoc,
  keyword,
  LEVEL,
  literalPhrase,
  sortPhrase,
  variable,
  type LevelNamer,
  type Phrase,
} from './phrase';

type ExtensionPrinter = (env: Env, node: GlobExtension) => Doc;
const extensionPrinters = new Map<string, ExtensionPrinter>();

/** Says how the contents of a quotation such as `ltac:(...)` are printed. */
export const defineExtensionPrinter = (tag: string, print: ExtensionPrinter): void =>
  void extensionPrinters.set(tag, print);

const loose = (doc: Doc): Phrase => ({ doc, level: LEVEL.top });
const CASTS = { default: ':', vm: '<:', native: '<<:' };

export class GlobPrinter implements Printer {
  readonly raw: boolean;

  constructor(
    readonly env: Env,
    readonly without?: PrintingRule,
  ) {
    this.raw = printingFlags.all.get(env);
  }

  get root(): Position {
    const bound = PSet.from(this.env.relContext().map((decl) => decl.binder.name));
    return { typed: false, place: ANY_TERM, scopes: NO_SCOPES, bound, inPattern: false };
  }

  readonly levelName: LevelNamer = (name) => {
    if (name.kind !== 'level') return name.kind === 'named' ? name.id : name.kind;
    const known = universeNames.shortestName(this.env, name.level);
    return known ? qualidText(known) : `${name.level.library}.${name.level.index}`;
  };

  phrase(position: Position, glob: Glob): Phrase {
    return this.abbreviated(position, glob) ?? this.unabbreviated(position, glob);
  }

  /** The term without its outer coercion, or with a notation. */
  private abbreviated(position: Position, glob: Glob): Phrase | null {
    checkInterrupt();
    const hidesCoercions = !this.raw && !position.inPattern && !printingFlags.coercions.get(this.env);
    const head = hidesCoercions && glob.kind === 'App' && glob.head.kind === 'Ref' ? glob.head.ref : null;
    const coercion = head && !printsAsCoercion(this.env, head) && findCoercion(this.env, head);
    const rest = coercion && glob.kind === 'App' ? glob.args.slice(coercion.paramCount) : [];
    if (!coercion || rest.length < (position.typed ? 1 : 2)) return notationFor(this, position, glob);
    const [coerced, ...args] = rest;
    const inner = { ...position, typed: true };
    const notation = notationFor(this, position, glob, coercion.paramCount + 1);
    if (notation || coerced.kind !== 'App' || args.length === 0)
      return notation ?? this.phrase(inner, globApp(coerced, args));
    // What is coerced to a function stays one term, such as a string, and does not take the arguments for its own.
    return (
      this.abbreviated(inner, globApp(coerced, args)) ?? this.unabbreviated(inner, { kind: 'App', head: coerced, args })
    );
  }

  private unabbreviated(position: Position, glob: Glob): Phrase {
    const { env } = this;
    const { place } = position;
    if (place.entry === CONSTR) return this.plain(position, glob);
    const isName = glob.kind === 'Var' || (glob.kind === 'Ref' && glob.ref.kind === 'Variable');
    if (
      (isName && entryAccepts(env, place, 'ident')) ||
      ((isName || glob.kind === 'Ref') && entryAccepts(env, place, 'global'))
    )
      return glob.kind === 'Ref' ? atom(globalName(this, position, glob.ref)) : this.plain(position, glob);
    const path = entryCoercionPath(env, place, ANY_TERM);
    if (!path) throw NOT_IN_ENTRY;
    return throughCoercions(env, path, this.plain({ ...position, place: ANY_TERM }, glob));
  }

  private term(position: Position, glob: Glob, typed: boolean): Doc {
    return this.phrase(subterm(position, typed), glob).doc;
  }

  private type(position: Position, glob: Glob): Phrase {
    return this.phrase(asType(this.env, position), glob);
  }

  private plain(position: Position, glob: Glob): Phrase {
    switch (glob.kind) {
      case 'Ref':
        return appliedReference(this, position, glob, []);
      case 'Var':
        return atom(variable(glob.id));
      case 'App': {
        const { head, args } = glob;
        if (head.kind === 'Ref' && args.length === 0)
          return explicitApplication(globalName(this, position, head.ref), []);
        if (head.kind === 'Ref') return appliedReference(this, position, head, args);
        if (head.kind === 'Var' && head.id === REST)
          return {
            doc: hov(0, '..', space, atLevel(LEVEL.atom, this.phrase(position, args[0])), space, '..'),
            level: LEVEL.argument,
          };
        return applied(
          this.phrase(subterm(position, false), head),
          allArguments(this, position, argumentsOf(this, head, args)),
        );
      }
      case 'Evar': {
        const instance = glob.instance.map(({ id, value }) => [id, ':=', this.term(position, value, false)]);
        return atom(
          hov(0, existential(glob.name), instance.length > 0 ? ['@{', hov(0, join(instance, [';', space])), '}'] : []),
        );
      }
      case 'PatternVar':
        return atom([glob.secondOrder ? '@' : '', existential(glob.id)]);
      case 'Hole':
        return atom(glob.name ? `?[${glob.name.fresh ? '?' : ''}${glob.name.id}]` : '_');
      case 'Sort':
        return sortPhrase(glob.sort, this.levelName);
      case 'Lambda':
      case 'Prod':
        return this.abstraction(position, glob);
      case 'LetIn':
        return this.letIn(position, glob);
      case 'Match':
        return this.match(position, glob);
      case 'LetTuple':
        return this.letTuple(position, glob);
      case 'If':
        return this.conditional(position, glob);
      case 'Fix':
        return loose(this.fix(position, glob));
      case 'Cast': {
        const body = atLevel(LEVEL.cast - 1, this.phrase(subterm(position, true), glob.body));
        return {
          doc: hv(0, body, space, CASTS[glob.cast], space, this.type(position, glob.type).doc),
          level: LEVEL.cast,
        };
      }
      case 'Int':
        return this.primitive(position, `0x${glob.value.toString(16)}`, 'uint63');
      case 'Float':
        return this.primitive(
          position,
          (showsInHexadecimal(this.env, glob) ? hexadecimalFloatText : decimalFloatText)(glob.value),
          'float',
        );
      case 'Array': {
        const elements = glob.elements.map((element) => this.term(position, element, true));
        const type = glob.type.kind === 'Hole' ? [] : [' :', brk(1, 2), this.type(position, glob.type).doc];
        const end = [
          '|',
          space,
          this.term(position, glob.fallback, true),
          type,
          ' |]',
          instanceDoc(glob.levels, this.levelName),
        ];
        return atom(hov(0, '[| ', join(elements, '; '), elements.length > 0 ? ' ' : '', end));
      }
      case 'Extension': {
        if (glob.tag === LETS_TAG) {
          const { ref, args, withoutLets } = glob.data as LetsData;
          return (
            (withoutLets && notationFor(this, position, withoutLets)) ??
            appliedReference(this, position, globRef(ref), args)
          );
        }
        if (glob.tag !== ALIAS_TAG)
          return atom([glob.tag, ':(', extensionPrinters.get(glob.tag)?.(this.env, glob) ?? '...', ')']);
        const { pattern, name } = glob.data as AliasData;
        return {
          doc: [atLevel(LEVEL.application, this.phrase(position, pattern)), ' as ', variable(name)],
          level: LEVEL.application,
        };
      }
      case 'Iteration':
        return this.plain(position, unrolled(glob));
    }
  }

  private primitive({ scopes }: Position, text: string, key: string): Phrase {
    const isOpen = availability(this.env, scopes, '', `${key}_scope`, () => false)?.delimiter === null;
    return delimited(
      literalPhrase({ kind: 'Number', negative: text.startsWith('-'), text: text.replace(/^-/, '') }),
      isOpen ? null : key,
    );
  }

  /** Takes in the following binders of the same kind, unless a notation applies to them. */
  private abstraction(start: Position, first: GlobAbstraction): Phrase {
    const { kind } = first;
    const binders: WrittenBinder[] = [];
    let [position, glob, body]: [Position, Glob, Phrase | null] = [start, first, null];
    while (!body && glob.kind === kind) {
      const destructured = asPatternBinder(this.env, glob.name, glob.body);

      const binder = destructured
        ? patternBinder(destructured.alternatives)
        : nameBinder(glob.name, glob.binding, glob.type);
      binders.push(binder);
      position = under(
        kind === 'Prod' ? asType(this.env, position) : subterm(position, position.typed),
        boundNames(binder),
      );
      glob = destructured ? destructured.body : glob.body;
      body = this.abbreviated(position, glob);
    }
    body ??= this.unabbreviated(position, glob);
    const head = hov(
      2,
      keyword(kind === 'Prod' ? 'forall' : 'fun'),
      space,
      bindersDoc(this, start, binders, { open: true, isProduct: kind === 'Prod' }),
    );
    return loose(hov(0, head, kind === 'Prod' ? ',' : ' =>', space, body.doc));
  }

  private letIn(position: Position, { name, value, type, body }: GlobLetIn): Phrase {
    const isFunction = value.kind === 'Fix' && value.functions.length === 1 && value.functions[0].name === name;
    const definition = isFunction
      ? this.fix(position, value)
      : [
          variable(name),
          type ? [' : ', this.type(position, type).doc] : [],
          ' :=',
          space,
          this.term(position, value, !!type),
        ];
    return loose(
      hv(
        0,
        hov(2, keyword('let'), space, definition, space, keyword('in')),
        space,
        this.phrase(under(position, [name]), body).doc,
      ),
    );
  }

  private returnClause(position: Position, names: readonly Name[], type: Glob | null): Doc {
    return type
      ? [space, hov(2, keyword('return'), space, atLevel(LEVEL.simple, this.type(under(position, names), type)))]
      : [];
  }

  private simpleReturn(position: Position, { alias, returnType }: GlobIf | GlobLetTuple): Doc {
    const named = returnType && alias !== ANONYMOUS ? [space, keyword('as'), space, variable(alias)] : [];
    return [named, this.returnClause(position, [alias], returnType)];
  }

  private conditional(position: Position, glob: GlobIf): Phrase {
    const branch = (word: string, body: Glob) =>
      hov(0, keyword(word), brk(1, 1), this.term(position, body, position.typed || !!glob.returnType));
    const test = hov(1, keyword('if'), space, this.term(position, glob.term, false), this.simpleReturn(position, glob));
    return loose(hv(0, test, space, branch('then', glob.ifTrue), space, branch('else', glob.ifFalse)));
  }

  private letTuple(position: Position, glob: GlobLetTuple): Phrase {
    const names = hov(1, '(', commaList(glob.names.map(variable)), ')', this.simpleReturn(position, glob), ' :=');
    const body = this.phrase({ ...under(position, glob.names), typed: position.typed || !!glob.returnType }, glob.body);
    return loose(
      hv(
        0,
        hov(2, keyword('let'), space, names, space, this.term(position, glob.term, false), ' ', keyword('in')),
        space,
        body.doc,
      ),
    );
  }

  /** The `as` and `in` of a scrutinee. */
  private scrutineeClauses(position: Position, { term, alias, inClause }: GlobScrutinee, returnType: Glob | null): Doc {
    const own = term.kind === 'Var' ? term.id : null;
    const showsAlias =
      alias === ANONYMOUS ? own !== null && !!returnType && globMentions(own, returnType) : alias !== own;
    const docs: Doc[] = showsAlias ? [space, keyword('as'), space, variable(alias)] : [];
    if (!inClause) return docs;
    const { inductive, names } = inClause;
    const { params } = this.env.block(inductive.block);
    const args = [
      ...params.map(() => globHole()),
      ...names.map((name) => (name === ANONYMOUS ? globHole() : globVar(name))),
    ];
    const inside = { ...asType(this.env, position), inPattern: true };
    const hasLets = [...params, ...this.env.inductive(inductive).indices].some(({ value }) => value);
    const family = hasLets
      ? explicitApplication(
          globalName(this, position, inductive),
          args.map((arg) => this.plain(inside, arg).doc),
        )
      : this.phrase(inside, globApp(globRef(inductive), args));
    return [docs, space, keyword('in'), space, atLevel(LEVEL.suffix, family)];
  }

  private match(position: Position, { style, scrutinees, returnType, clauses }: GlobMatch): Phrase {
    const groups = groupClauses(this.env, clauses).map(({ ids, alternatives, body }) => ({
      rows: alternatives.map((row) => commaList(row.map((pattern) => patternPhrase(this, position, pattern).doc))),
      body: this.phrase({ ...under(position, ids), typed: position.typed || !!returnType }, body).doc,
    }));
    const terms = scrutinees.map(({ term }) => this.phrase(subterm(position, false), term));
    const annotations = scrutinees.map((scrutinee) => this.scrutineeClauses(position, scrutinee, returnType));
    const returned = this.returnClause(position, returnTypeBinders(scrutinees), returnType);
    if (style === 'let-pattern' && terms.length === 1 && groups.length === 1 && groups[0].rows.length === 1) {
      const [{ rows, body }] = groups;
      return loose(
        hv(
          0,
          keyword('let'),
          space,
          "'",
          hov(0, rows, annotations, ' :=', space, terms[0].doc, returned, space, keyword('in'), space, body),
        ),
      );
    }
    const items = commaList(terms.map((term, i) => hov(0, atLevel(LEVEL.cast, term), annotations[i])));
    const head = hv(0, keyword('match'), brk(1, 2), hov(0, items, returned), space, keyword('with'));
    const lines = groups.map(({ rows, body }) => [
      space,
      hov(4, '| ', hov(0, join(rows, [space, '| ']), ' =>'), space, body),
    ]);
    return atom(vbox(0, head, lines, space, keyword('end')));
  }

  private recursiveFunction(
    outer: Position,
    word: string,
    { name, binders, decreasing, type, body }: GlobFunction,
    dangling: boolean,
  ): Doc {
    const written = binders.map((binder) => nameBinder(binder.name, binder.binding, binder.type, binder.value));
    const position = under(
      outer,
      binders.map((binder) => binder.name),
    );
    const argument =
      decreasing !== null && binders.length > 1 ? binders.filter(({ value }) => !value)[decreasing] : undefined;
    const order = argument ? [space, '{', keyword('struct'), space, variable(argument.name), '}'] : [];
    const parameters =
      binders.length > 0 ? [brk(1, 2), hov(0, bindersDoc(this, outer, written, { open: false }), order)] : [];
    const annotation = type.kind === 'Hole' ? [] : [' :', brk(1, 2), this.type(position, type).doc];
    const value = atLevel(
      dangling && body.kind === 'Fix' ? LEVEL.atom : LEVEL.top,
      this.phrase(subterm(position, true), body),
    );
    return [hov(0, keyword(word), brk(1, 2), variable(name), parameters, annotation, ' :='), brk(1, 2), value];
  }

  private fix(outer: Position, { cofix, index, functions }: GlobFix): Doc {
    const position = under(
      outer,
      functions.map(({ name }) => name),
    );
    const mutual = functions.length > 1;
    const docs = functions.map((fn, i) =>
      this.recursiveFunction(position, i > 0 ? 'with' : cofix ? 'cofix' : 'fix', fn, mutual),
    );
    return hv(0, join(docs, newline), mutual ? [newline, keyword('for'), space, variable(functions[index].name)] : []);
  }
}

/** The body of a recursive notation as it is written: `f x .. (f y end) ..`. */
export function unrolled({ step, end, list, reversed }: GlobIteration, last: Name = list): Glob {
  const instance = (member: Name, rest: Glob): Glob => {
    const visit = (glob: Glob): Glob => {
      if (glob.kind === 'Var') return glob.id === REST ? rest : glob.id === list ? globVar(member) : glob;
      const mapped = mapGlob(glob, visit);
      return (mapped.kind === 'Lambda' || mapped.kind === 'Prod') && mapped.name === list
        ? { ...mapped, name: member }
        : mapped;
    };
    return visit(step);
  };
  const [outer, inner] = reversed ? [last, list] : [list, last];
  return instance(outer, { kind: 'App', head: globVar(REST), args: [instance(inner, end)] });
}
