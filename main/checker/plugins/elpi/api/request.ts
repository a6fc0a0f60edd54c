/** What every predicate of the `coq.*` interface shares: Coq's view of the call, its options, and its results. */
import { stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import type { Builtin, Call } from '../../../../elpi/runtime/builtin';
import { deref } from '../../../../elpi/runtime/reduce';
import * as E from '../../../../elpi/runtime/term';
import { attempt, CoqError } from '../../../base/errors';
import { layout } from '../../../base/layout';
import type { EvarMap } from '../../../elaborate/evar-map';
import type { Env } from '../../../kernel/env';
import type { Term } from '../../../kernel/term';
import type { Session } from '../../../state/session';
import { boolOf, node, parts } from '../data';
import { embed, push } from '../embed';
import { contextOfCall, pull, Reader } from '../readback';
import { worldOf, type Context, type World } from '../world';

/** The values of the last arguments, `null` leaving one alone. A bare `false` fails. */
export type Answer = readonly (E.Term | null)[] | boolean | void;

const GET_OPTION = E.mkGlobal('get-option');

export class Request {
  readonly world: World;
  readonly session: Session;
  readonly sigma: EvarMap;
  private known: Context | null = null;

  constructor(readonly call: Call) {
    this.world = worldOf(call);
    this.session = this.world.session;
    this.sigma = this.world.sigma;
  }

  get context(): Context {
    return (this.known ??= contextOfCall(this.world, this.call));
  }

  /** With the hypotheses of the call. */
  get env(): Env {
    return this.context.env;
  }

  get reader(): Reader {
    return new Reader(this.world, this.flag('HOAS:holes'));
  }

  term(term: E.Term): Term {
    return this.reader.term(this.context, term);
  }

  /** A term that may not mention the hypotheses of the call. */
  closedTerm(term: E.Term): Term {
    return this.reader.term(this.world.top.at(this.call.depth), term);
  }

  embed(term: Term): E.Term {
    return embed(this.world, this.context, term);
  }

  /** The value of the innermost `get-option` clause for this key. */
  option(key: string): E.Term | null {
    for (let cell = this.call.hypotheses.stated; cell; cell = cell.tail) {
      if (cell.head.predicate !== GET_OPTION) continue;
      const [tag, name, value] = parts(cell.head.term);
      if (tag === 'get-option' && value && stringOf(name) === key) return deref(value);
    }
    return null;
  }

  flag(key: string): boolean {
    const value = this.option(key);
    return value !== null && boolOf(value);
  }

  get locality(): 'local' | 'global' | undefined {
    const value = this.option('coq:locality');
    return value ? (stringOf(value) === 'local' ? 'local' : 'global') : undefined;
  }

  /** Ends the answer with a diagnostic. After a failure, the `count` results before it are left alone. */
  diagnosed(count: number, action: () => readonly (E.Term | null)[]): Answer {
    const restore = this.world.checkpoint();
    const result = attempt(action);
    if (!(result instanceof CoqError)) return [...result, node('ok')];
    const message = layout(result.doc);
    restore();
    return [...new Array<null>(count).fill(null), node('error', E.mkString(message))];
  }
}

type Implementation = (request: Request, ...args: E.Term[]) => Answer;

function builtinOf(arity: number | null, implementation: Implementation): Builtin {
  return (args, call) => {
    if (arity !== null && args.length !== arity)
      runtimeError(`${call.name} takes ${arity} arguments, not ${args.length}.`);
    const request = new Request(call);
    request.world.checkpoint();
    pull(request.world);
    const answer = implementation(request, ...args);
    if (answer === false || !push(request.world)) return false;
    if (typeof answer !== 'object') return true;
    return answer.every((value, i) => !value || call.machine.store.unify(args[args.length - answer.length + i], value));
  };
}

/** `arity` is null for any number of arguments. */
export function predicate(name: string, arity: number | null, implementation: Implementation): Builtins[number] {
  return [name, builtinOf(arity, implementation)];
}

/** A predicate that changes the global environment, which a tactic may not do. */
export function effect(name: string, arity: number, implementation: Implementation): Builtins[number] {
  return predicate(name, arity, (request, ...args) => {
    const { session, sigma, world } = request;
    if (world.kind === 'tactic') runtimeError(`${name} changes the environment, so a tactic cannot use it.`);
    const { universes } = session.env;
    const answer = implementation(request, ...args);
    if (session.env.universes !== universes) sigma.universes = sigma.universes.rebasedOn(session.env);
    return answer;
  });
}
