/** The body of a function as a tree of cases, whose paths are the premises of its induction principle. */
import { userError } from '../../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { PMap, PSet } from '../../base/pmap';
import { findInductive } from '../../elaborate/inductive-types';
import { freshIdent } from '../../elaborate/naming';
import { elaborate } from '../../elaborate/pretype/elaborate';
import { typeOf } from '../../elaborate/retyping';
import type { Local, Locals } from '../../elaborate/schemes/locals';
import { normalize } from '../../elaborate/terms';
import { normalBetaIota, normalBeta } from '../../elaborate/whnf';
import { decomposeLambdaLets } from '../../kernel/context';
import { applyPattern, constructorSignature } from '../../kernel/inductive';
import { replaceVars, instantiate, subst1 } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkConstruct, mkProp, type Term, type VarTerm } from '../../kernel/term';
import { mapTerm, occursRel, sameTermIgnoringUniverses } from '../../kernel/traversal';
import { libRef } from '../../state/registered';
import { globApp, globRef, globVar, type Glob, type GlobClause, type GlobPattern } from '../../syntax/glob';
import { mapGlob, patternVariables } from '../../syntax/glob-ops';

export type Pattern =
  | { readonly kind: 'variable'; readonly local: Local }
  /** `head` is the constructor applied to its parameters. */
  | { readonly kind: 'constructor'; readonly index: number; readonly head: Term; readonly args: readonly Pattern[] };

export interface Clause {
  readonly patterns: readonly Pattern[];
  /** When earlier clauses overlap with this one: a proposition that reduces to `True` where they do not apply. */
  readonly guard: Term | null;
  readonly next: Cases;
}

export type Cases =
  | { readonly kind: 'result'; readonly term: Term }
  | { readonly kind: 'let'; readonly local: Local; readonly next: Cases }
  /** A recursive call, which is `result` in what follows. `callee` is a position among the mutual functions. */
  | {
      readonly kind: 'call';
      readonly callee: number;
      readonly args: readonly Term[];
      readonly result: Local;
      readonly next: Cases;
    }
  | { readonly kind: 'match'; readonly scrutinees: readonly Term[]; readonly clauses: readonly Clause[] };

export const termOfPattern = (pattern: Pattern): Term =>
  pattern.kind === 'variable' ? pattern.local.variable : mkApp(pattern.head, pattern.args.map(termOfPattern));

export const variablesOfPattern = (pattern: Pattern): Local[] =>
  pattern.kind === 'variable' ? [pattern.local] : pattern.args.flatMap(variablesOfPattern);

/** A function that may be called: its head, applied to the arguments that never change, and how many more it takes. */
export interface Callee {
  readonly head: Term;
  readonly arity: number;
}

/** The names given on the way to a point of the tree. */
type Taken = PSet<Ident>;
type Continuation<T> = (value: T, taken: Taken) => Cases;

const overlap = (a: GlobPattern, b: GlobPattern): boolean =>
  a.kind === 'PatVar' ||
  b.kind === 'PatVar' ||
  (a.ref.canon === b.ref.canon && a.args.every((arg, i) => overlap(arg, b.args[i])));

const variablePattern = (name: Name): GlobPattern => ({ kind: 'PatVar', name });

export function substituted(glob: Glob, values: PMap<Ident, Glob>): Glob {
  if (glob.kind === 'Var') return values.get(glob.id) ?? glob;
  return mapGlob(glob, (child, bound) =>
    substituted(
      child,
      bound.reduce((rest, name) => rest.delete(name), values),
    ),
  );
}

const globOfPattern = (pattern: Pattern): Glob => {
  if (pattern.kind === 'variable') return globVar(pattern.local.variable.id);
  const head = headOf(pattern.head);
  const holes = argsOf(pattern.head).map((): Glob => ({ kind: 'Hole', origin: { kind: 'internal' }, name: null }));
  return head.kind === 'Construct'
    ? globApp(globRef(head.ref), [...holes, ...pattern.args.map(globOfPattern)])
    : holes[0];
};

/** Matches and definitions that are arguments, or scrutinees, are lifted out; those under a binder are not. */
export class CaseReader {
  constructor(
    private readonly locals: Locals,
    private readonly callees: readonly Callee[],
    /** Whether the variables that a checked term does not use keep their names. */
    private readonly keepsNames = false,
  ) {}

  private bind(name: Name, type: Term, value: Term | null, taken: Taken): [Local, Taken] {
    const id = freshIdent(name !== ANONYMOUS ? name : this.keepsNames ? 'anonymous' : '_x', taken);
    const { env, sigma } = this.locals;
    const local = this.locals.bind({ binder: { name: id, relevant: true }, type: normalBeta(env, sigma, type), value });
    return [local, taken.add(id)];
  }

  /** Puts the recursive calls that the terms make, innermost first, in front of what `next` makes of the rest. */
  private withCalls(terms: readonly Term[], taken: Taken, next: Continuation<Term[]>): Cases {
    const calls: { callee: number; args: readonly Term[]; result: Local }[] = [];
    const visit = (original: Term): Term => {
      const term = mapTerm(original, visit);
      if (term.kind !== 'App') return term;
      const callee = this.callees.findIndex(
        ({ head, arity }) => term.args.length >= arity && sameTermIgnoringUniverses(head, term.head),
      );
      const args = callee < 0 ? null : term.args.slice(0, this.callees[callee].arity);
      if (!args || args.some((arg) => arg.loose > 0)) return term;
      let result: Local;
      [result, taken] = this.bind('_res', this.typeOf(mkApp(term.head, args)), null, taken);
      calls.push({ callee, args, result });
      return mkApp(result.variable, term.args.slice(args.length));
    };
    const remaining = terms.map(visit);
    return calls.reduceRight<Cases>((rest, call) => ({ kind: 'call', ...call, next: rest }), next(remaining, taken));
  }

  private result = (written: Term, taken: Taken): Cases =>
    this.withCalls([written], taken, ([term]) => ({ kind: 'result', term }));

  private definition(name: Name, type: Term, written: Term, taken: Taken, next: Continuation<VarTerm>): Cases {
    return this.withCalls([written], taken, ([value], later) => {
      const [local, inner] = this.bind(name, type, value, later);
      return { kind: 'let', local, next: next(local.variable, inner) };
    });
  }

  private inOrder<A, B>(
    items: readonly A[],
    taken: Taken,
    read: (item: A, taken: Taken, then: Continuation<B>) => Cases,
    then: Continuation<B[]>,
    done: B[] = [],
  ): Cases {
    if (done.length === items.length) return then(done, taken);
    return read(items[done.length], taken, (value, later) => this.inOrder(items, later, read, then, [...done, value]));
  }

  private typeOf(term: Term): Term {
    return typeOf(this.locals.env, this.locals.sigma, term);
  }

  private familyOf(type: Term) {
    return (
      findInductive(this.locals.env, this.locals.sigma, type) ??
      userError('Cannot find the inductive associated to a scrutinee.')
    );
  }

  /** `aliases` receives what each name of the pattern stands for. */
  private pattern(written: GlobPattern, type: Term, taken: Taken, aliases: Map<Ident, Pattern>): [Pattern, Taken] {
    let pattern: Pattern;
    if (written.kind === 'PatVar') {
      const [local, later] = this.bind(written.name, type, null, taken);
      [pattern, taken] = [{ kind: 'variable', local }, later];
    } else {
      const family = this.familyOf(type);
      const { index } = written.ref;
      const fields = constructorSignature(this.locals.env, family, index).args;
      const values: Term[] = [];
      const args: Pattern[] = [];
      fields.forEach(({ type, value }, i) => {
        if (value) return void values.push(instantiate(value, values));
        const given = written.args[written.args.length === fields.length ? i : args.length];
        const [arg, later] = this.pattern(given, instantiate(type, values), taken, aliases);
        taken = later;
        args.push(arg);
        values.push(termOfPattern(arg));
      });
      const head = mkApp(mkConstruct(family.inductive.construct(index), family.instance), family.params);
      pattern = { kind: 'constructor', index, head, args };
    }
    aliases.set(written.kind === 'PatVar' ? written.name : written.alias, pattern);
    return [pattern, taken];
  }

  /** The cases of a checked term, whose matches have one clause for each constructor. */
  ofTerm(body: Term, names: Iterable<Ident>): Cases {
    const read = (term: Term, taken: Taken, then: Continuation<Term>): Cases => {
      switch (term.kind) {
        case 'Cast':
          return read(term.body, taken, then);
        case 'App':
          return this.inOrder([term.head, ...term.args], taken, read, ([head, ...args], later) =>
            head.kind === 'Lambda' ? read(applyPattern(head, args), later, then) : then(mkApp(head, args), later),
          );
        case 'LetIn':
          return read(term.value, taken, (value, later) =>
            this.definition(term.binder.name, term.type, value, later, (variable, inner) =>
              read(subst1(variable, term.body), inner, then),
            ),
          );
        case 'Case':
          return read(term.scrutinee, taken, (written, before) =>
            this.withCalls([written], before, ([scrutinee], later) => {
              const clauses = term.branches.map((branch, index): Clause => {
                const ref = term.info.inductive.construct(index);
                const { context, body } = decomposeLambdaLets(branch, this.locals.env.constructorBody(ref).args.length);
                const args = context.map(({ binder }, i) =>
                  variablePattern(this.keepsNames || occursRel(context.length - i, body) ? binder.name : ANONYMOUS),
                );
                const flat = { kind: 'PatConstruct', ref, args, alias: ANONYMOUS } as const;
                const [pattern, inner] = this.pattern(flat, this.typeOf(scrutinee), later, new Map());
                const values = argsOf(termOfPattern(pattern)).slice(term.info.paramCount);
                return { patterns: [pattern], guard: null, next: read(applyPattern(branch, values), inner, then) };
              });
              return { kind: 'match', scrutinees: [scrutinee], clauses };
            }),
          );
        default:
          return then(term, taken);
      }
    };
    return read(body, PSet.from(names), this.result);
  }

  private elaborate(glob: Glob, expected: Term | null): Term {
    const { env, sigma } = this.locals;
    return normalize(sigma, elaborate(env, sigma, glob, expected).term);
  }

  private guardOf(clauses: readonly GlobClause[], index: number, patterns: readonly Pattern[]): Term | null {
    const own = clauses[index].patterns;
    if (!clauses.slice(0, index).some((other) => other.patterns.every((pattern, i) => overlap(pattern, own[i]))))
      return null;
    const truth = (holds: boolean) => globRef(libRef(this.locals.env, holds ? 'core.True.type' : 'core.False.type'));
    const terms = patterns.map(termOfPattern);
    // Variables stand in for the patterns, whose parameters could not always be inferred again.
    const ids = terms.map((term) => this.locals.assume('x', this.typeOf(term)).variable.id);
    const scrutinees = ids.map((id) => ({ term: globVar(id), alias: ANONYMOUS, inClause: null }));
    const answers = clauses.map((clause, i) => ({ ...clause, body: truth(i === index) }));
    const guard: Glob = { kind: 'Match', style: 'regular', returnType: null, scrutinees, clauses: answers };
    return normalBetaIota(
      this.locals.env,
      this.locals.sigma,
      replaceVars(new Map(ids.map((id, i) => [id, terms[i]])), this.elaborate(guard, mkProp)),
    );
  }

  /** `if` and `let (..)` as clauses. */
  private clausesOf(glob: Glob, scrutinee: Term): readonly GlobClause[] {
    if (glob.kind === 'Match') return glob.clauses;
    const { inductive } = this.familyOf(this.typeOf(scrutinee));
    const bodies = glob.kind === 'If' ? [glob.ifTrue, glob.ifFalse] : glob.kind === 'LetTuple' ? [glob.body] : [];
    return bodies.map((body, i) => {
      const ref = inductive.construct(i);
      const names =
        glob.kind === 'LetTuple' ? glob.names : this.locals.env.constructorBody(ref).args.map(() => ANONYMOUS);
      const pattern: GlobPattern = { kind: 'PatConstruct', ref, args: names.map(variablePattern), alias: ANONYMOUS };
      return { ids: patternVariables(pattern), patterns: [pattern], body };
    });
  }

  /** A match on a tuple that is written out is a match on its components. */
  private untupled(
    scrutinees: readonly Term[],
    clauses: readonly GlobClause[],
  ): [readonly Term[], readonly GlobClause[]] {
    for (const [i, scrutinee] of scrutinees.entries()) {
      const head = headOf(scrutinee);
      if (head.kind !== 'Construct') continue;
      const { inductive } = head.ref;
      const components = argsOf(scrutinee).slice(this.locals.env.block(inductive.block).paramCount);
      const split = ({ patterns: { [i]: pattern } }: GlobClause): readonly GlobPattern[] | null => {
        if (pattern.kind === 'PatVar') return pattern.name === ANONYMOUS ? components.map(() => pattern) : null;
        return pattern.alias === ANONYMOUS && pattern.args.length === components.length ? pattern.args : null;
      };
      if (
        components.length === 0 ||
        this.locals.env.inductive(inductive).constructors.length > 1 ||
        !clauses.every(split)
      )
        continue;
      const replaced = <T>(all: readonly T[], parts: readonly T[]) => [
        ...all.slice(0, i),
        ...parts,
        ...all.slice(i + 1),
      ];
      return this.untupled(
        replaced(scrutinees, components),
        clauses.map((clause) => ({ ...clause, patterns: replaced(clause.patterns, split(clause)!) })),
      );
    }
    return [scrutinees, clauses];
  }

  /**
   * The cases as the user wrote them, nested patterns and wildcards included. `known` gives the free variables, and the
   * body is applied to `further`.
   */
  ofGlob(body: Glob, type: Term, known: PMap<Ident, Glob>, further: readonly Glob[] = []): Cases {
    const reader =
      (values: PMap<Ident, Glob>, pending: readonly Glob[] = []) =>
      (glob: Glob, taken: Taken, then: Continuation<Glob>): Cases => {
        const read = reader(values);
        if (glob.kind === 'Lambda' && pending.length > 0)
          return reader(values.set(glob.name, pending[0]), pending.slice(1))(glob.body, taken, then);
        switch (glob.kind) {
          case 'Cast':
            if (pending.length > 0) return reader(values, pending)(glob.body, taken, then);
            return read(glob.body, taken, (inner, later) =>
              then({ ...glob, body: inner, type: substituted(glob.type, values) }, later),
            );
          case 'App':
            return this.inOrder([glob.head, ...glob.args], taken, read, ([head, ...args], later) =>
              then(globApp(head, [...args, ...pending], glob.loc), later),
            );
          case 'LetIn':
            return read(glob.value, taken, (written, later) => {
              const declared = glob.type && this.elaborate(substituted(glob.type, values), null);
              const value = this.elaborate(written, declared);
              return this.definition(glob.name, declared ?? this.typeOf(value), value, later, ({ id }, inner) =>
                reader(values.set(glob.name, globVar(id)), pending)(glob.body, inner, then),
              );
            });
          case 'Match':
          case 'If':
          case 'LetTuple': {
            const subjects = glob.kind === 'Match' ? glob.scrutinees.map(({ term }) => term) : [glob.term];
            return this.inOrder(subjects, taken, read, (written, before) =>
              this.withCalls(
                written.map((subject) => this.elaborate(subject, null)),
                before,
                (whole, later) => {
                  const [scrutinees, rows] = this.untupled(whole, this.clausesOf(glob, whole[0]));
                  const clauses = rows.map((clause, index, all): Clause => {
                    const aliases = new Map<Ident, Pattern>();
                    let inner = later;
                    const patterns = clause.patterns.map((given, i) => {
                      const [pattern, extended] = this.pattern(given, this.typeOf(scrutinees[i]), inner, aliases);
                      inner = extended;
                      return pattern;
                    });
                    const bound = [...aliases].reduce(
                      (map, [id, pattern]) => map.set(id, globOfPattern(pattern)),
                      values,
                    );
                    return {
                      patterns,
                      guard: this.guardOf(all, index, patterns),
                      next: reader(bound, pending)(clause.body, inner, then),
                    };
                  });
                  return { kind: 'match', scrutinees, clauses };
                },
              ),
            );
          }
          default:
            return then(globApp(substituted(glob, values), pending), taken);
        }
      };
    return reader(known, further)(body, PSet.from(known.keys()), (glob, taken) =>
      this.result(this.elaborate(glob, type), taken),
    );
  }
}
