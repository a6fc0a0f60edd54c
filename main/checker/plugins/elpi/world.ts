/**
 * What a run of Elpi shares with Coq: the session, the existential variables, and which Elpi variable stands for which.
 * Elpi's backtracking undoes all of it.
 *
 * A linked variable has depth 0 and takes one argument for each hypothesis of its existential variable, section
 * variables apart. Each side may solve it; `pull` and `push` tell the other.
 */
import type { Call } from '../../../elpi/runtime/builtin';
import { Machine } from '../../../elpi/runtime/machine';
import type { Program } from '../../../elpi/runtime/program';
import { deref } from '../../../elpi/runtime/reduce';
import { isFlexible, variableOf } from '../../../elpi/runtime/unify';
import * as E from '../../../elpi/runtime/term';
import { IntMap } from '../../base/intmap';
import type { Ident, Name } from '../../base/names';
import { PMap } from '../../base/pmap';
import type { EvarMap } from '../../elaborate/evar-map';
import { freshName } from '../../elaborate/naming';
import { isRelevantType } from '../../elaborate/retyping';
import { namedDecl, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { Session } from '../../state/session';

/** Elpi's names as Coq's hypotheses. */
export class Context {
  constructor(
    readonly env: Env,
    readonly depth: number,
    readonly ids: IntMap<Ident> = IntMap.empty(),
    readonly levels: PMap<Ident, number> = PMap.empty(),
  ) {}

  at(depth: number): Context {
    return new Context(this.env, depth, this.ids, this.levels);
  }

  /** Gives the hypothesis, which the environment has or gets, the name of this level. */
  naming(level: number, decl: NamedDecl): Context {
    const env = this.env.named.has(decl.id) ? this.env : this.env.pushNamed(decl);
    return new Context(
      env,
      Math.max(this.depth, level + 1),
      this.ids.set(level, decl.id),
      this.levels.set(decl.id, level),
    );
  }

  /** A hypothesis that is new here, named like `name`. */
  declare(sigma: EvarMap, name: Name, type: Term, value: Term | null = null): NamedDecl {
    return namedDecl(freshName(name, this.env.named, 'x'), type, value, isRelevantType(this.env, sigma, type));
  }
}

export interface Link {
  readonly variable: E.Variable;
  /** For a goal: the variable whose value is elaborated to give this one's. */
  readonly raw: E.Variable | null;
}

export type Phase = 'interp' | 'synterp';

/** A change to modules or sections that the parsing phase made, and that the execution phase must repeat. */
export interface SynterpAction {
  readonly description: E.Term;
  readonly replay: ((session: Session) => void) | null;
}

interface Ledger {
  readonly links: IntMap<Link>;
  readonly evars: PMap<E.Variable & { readonly hash: number }, number>;
  /** What happens when the run has succeeded, oldest first. */
  readonly afterwards: readonly ((session: Session) => void)[];
  readonly actions: readonly SynterpAction[];
}

const worlds = new WeakMap<Machine, World>();
export const worldOf = ({ machine }: Call): World => worlds.get(machine)!;

const asKey = (variable: E.Variable) => variable as E.Variable & { readonly hash: number };

export class World {
  readonly machine: Machine;
  ledger: Ledger = { links: IntMap.empty(), evars: PMap.empty(), afterwards: [], actions: [] };

  constructor(
    program: Program,
    readonly session: Session,
    readonly sigma: EvarMap,
    /** A tactic may not change the global environment. */
    readonly kind: 'command' | 'tactic',
    readonly phase: Phase = 'interp',
  ) {
    this.machine = new Machine(program);
    worlds.set(this.machine, this);
  }

  get top(): Context {
    return new Context(this.session.env, 0);
  }

  /** Makes backtracking past this point restore all that is now. It gives the function that does so. */
  checkpoint(): () => void {
    const { session, sigma, ledger } = this;
    const [safe, tables, evars] = [session.safe, session.tables, sigma.snapshot()];
    const restore = () => {
      Object.assign(session, { safe, tables });
      sigma.restore(evars);
      this.ledger = ledger;
    };
    this.machine.store.onUndo(restore);
    return restore;
  }

  link(evar: number, link: Link): void {
    const { links, evars } = this.ledger;
    this.ledger = { ...this.ledger, links: links.set(evar, link), evars: evars.set(asKey(link.variable), evar) };
  }

  unlink(evar: number): void {
    this.ledger = { ...this.ledger, links: this.ledger.links.delete(evar) };
  }

  evarOf(variable: E.Variable): number | undefined {
    return this.ledger.evars.get(asKey(variable));
  }

  /** The existential variable that the term is, if it is a linked variable with its arguments. */
  evarAt(whole: E.Term): number | undefined {
    const term = deref(whole);
    return isFlexible(term) ? this.evarOf(variableOf(term)) : undefined;
  }

  linkOf(evar: number): Link {
    if (!this.ledger.links.has(evar)) this.link(evar, { variable: E.mkVariable(0), raw: null });
    return this.ledger.links.get(evar)!;
  }

  isSectionVariable(id: Ident): boolean {
    return this.session.env.named.has(id);
  }

  /** The hypotheses of an existential variable that its Elpi variable takes as arguments. */
  parametersOf(evar: number): NamedDecl[] {
    return this.sigma.info(evar).context.decls.filter(({ id }) => !this.isSectionVariable(id));
  }

  /** The context of an existential variable, with those hypotheses at these levels: by default the first. */
  contextOf(evar: number, levels?: readonly number[], depth = 0): Context {
    const start = new Context(this.sigma.envOf(this.session.env, evar), depth);
    return this.parametersOf(evar).reduce((context, decl, i) => context.naming(levels?.[i] ?? i, decl), start);
  }
}
