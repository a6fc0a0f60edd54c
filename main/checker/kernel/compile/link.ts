/** Compiles definitions on demand, and keeps their code for as long as the environments that come still agree with it. */
import { anomaly } from '../../base/errors';
import type { Constant, Ident } from '../../base/names';
import type { ConstantBody } from '../declarations';
import type { Env } from '../env';
import { instantiateLevels } from '../substitution';
import { argsOf, headOf, type ConstTerm, type Term, type VarTerm } from '../term';
import { sameInstance, stripCasts } from '../traversal';
import { atom, literalValue } from './data';
import { compile, directArity, type Direct, type Linked, type Linker } from './generate';
import { Fn, variableAt, type Value } from './runtime';
import { primitiveCode } from './primitives';

const known = (value: Value): Linked => ({ direct: null, inline: null, literal: value, value: () => value });

/** A definition like `andb`, `negb` or `fst`: one match on an argument, whose branches are atoms and share no variable. */
function isWorthInlining(env: Env, body: Term): boolean {
  let match = body;
  while (match.kind === 'Lambda') match = match.body;
  if (match.kind !== 'Case' || match.scrutinee.kind !== 'Rel') return false;
  const used = new Set([match.scrutinee.index]);
  const { constructors } = env.inductive(match.info.inductive);
  return match.branches.every((branch, i) => {
    let leaf = branch;
    for (let bound = 0; bound < constructors[i].argCount && leaf.kind === 'Lambda'; bound++) leaf = leaf.body;
    if (leaf.kind !== 'Rel') return headOf(leaf).kind === 'Construct' && argsOf(leaf).length === 0;
    const index = leaf.index - constructors[i].argCount;
    return index <= 0 || (!used.has(index) && !!used.add(index));
  });
}

/** For a definition like `compare := compare_from Eq`, whose arguments cost nothing to evaluate at each call. */
function awaitedArguments(linker: Linker, body: Term): number {
  if (body.kind !== 'App' || body.head.kind !== 'Const') return 0;
  if (!body.args.every((arg) => arg.kind === 'Const' || literalValue(linker.env, arg) !== null)) return 0;
  return Math.max(0, (linker.link(body.head).direct?.arity ?? 0) - body.args.length);
}

function linkDefinition(linker: Linker, written: Term): Linked {
  const body = stripCasts(written);
  if (body.kind === 'Const') return linker.link(body);
  const literal = literalValue(linker.env, body);
  if (literal !== null) return known(literal);
  const awaited = awaitedArguments(linker, body);
  const arity = awaited || directArity(body);
  const versions: Direct[] = [];
  const taking = (count: number): Direct =>
    (versions[count] ??= { arity: count, code: compile(linker, body, count), taking });
  const direct = arity > 0 ? taking(arity) : null;
  let value: Value | undefined;
  let leaf: Term = body;
  while (leaf.kind === 'Lambda') leaf = leaf.body;
  const evaluate = () =>
    direct && !awaited && leaf.kind !== 'Fix' ? new Fn(arity, direct.code, null) : evaluateWith(linker, body);
  return {
    direct,
    inline: direct && body.loose === 0 && isWorthInlining(linker.env, body) ? { arity, body } : null,
    value: () => (value ??= evaluate()),
  };
}

const evaluateWith = (linker: Linker, term: Term): Value =>
  literalValue(linker.env, term) ?? compile(linker, term, 0)();

/** The constants, and the section variables that they mention. */
class GlobalLinker implements Linker {
  private readonly constants = new Map<
    Constant,
    { body: ConstantBody; instances: { term: ConstTerm; linked: Linked }[] }
  >();
  private readonly variables = new Map<Ident, { value: Term | null; linked: Linked }>();

  constructor(public env: Env) {}

  /** Whether everything that was linked means in `env` what it meant then. */
  agreesWith(env: Env): boolean {
    if (env.globals !== this.env.globals)
      for (const [constant, { body }] of this.constants) if (env.findConstant(constant) !== body) return false;
    for (const [id, { value }] of this.variables) if ((env.named.get(id)?.value ?? null) !== value) return false;
    return true;
  }

  link(term: ConstTerm | VarTerm): Linked {
    return term.kind === 'Var' ? this.linkVariable(term) : this.linkConstant(term);
  }

  private linkVariable(term: VarTerm): Linked {
    let entry = this.variables.get(term.id);
    if (!entry) {
      const value = this.env.named.get(term.id)?.value ?? null;
      this.variables.set(term.id, (entry = { value, linked: value ? linkDefinition(this, value) : known(atom(term)) }));
    }
    return entry.linked;
  }

  private linkConstant(term: ConstTerm): Linked {
    let entry = this.constants.get(term.ref);
    if (!entry) this.constants.set(term.ref, (entry = { body: this.env.constant(term.ref), instances: [] }));
    const found = entry.instances.find((other) => sameInstance(other.term.instance, term.instance));
    if (found) return found.linked;
    const { definition } = entry.body;
    const direct = definition.kind === 'primitive' ? primitiveCode(() => this.env, definition.operation, term) : null;
    const linked =
      definition.kind === 'defined'
        ? linkDefinition(this, instantiateLevels(definition.body, term.instance))
        : { ...known(direct ? new Fn(direct.arity, direct.code, null) : atom(term)), direct };
    entry.instances.push({ term, linked });
    return linked;
  }

  linkRel(): never {
    return anomaly('a global definition has a free index');
  }
}

let globals: GlobalLinker | null = null;

/** The hypotheses and bound variables of one evaluation. */
export class LocalLinker implements Linker {
  private readonly globals: GlobalLinker;
  private readonly locals = new Map<Ident | number, Linked>();

  constructor(readonly env: Env) {
    if (globals?.agreesWith(env)) globals.env = env;
    else globals = new GlobalLinker(env);
    this.globals = globals;
  }

  private local(key: Ident | number, value: Term | null, neutral: () => Value): Linked {
    let linked = this.locals.get(key);
    if (!linked) this.locals.set(key, (linked = value ? linkDefinition(this, value) : known(neutral())));
    return linked;
  }

  link(term: ConstTerm | VarTerm): Linked {
    return term.kind === 'Const'
      ? this.globals.link(term)
      : this.local(term.id, this.env.variable(term.id).value, () => atom(term));
  }

  linkRel(index: number): Linked {
    return this.local(index, this.env.relValue(index), () => variableAt(this.env.relCount - index));
  }

  evaluate(term: Term): Value {
    return evaluateWith(this, term);
  }
}
