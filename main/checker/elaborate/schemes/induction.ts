/** Induction principles, mutual ones included. Occurrences nested in another type get no induction hypothesis. */
import { words } from '../../base/doc';
import { anomaly, userError } from '../../base/errors';
import { ANONYMOUS, type Inductive } from '../../base/names';
import { assumptionCount, composeLambda, composeProd, contextArgs, decomposeProdLets } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { recursiveArguments } from '../../kernel/inductive';
import { reduceToProductsAndLets } from '../../kernel/reduction';
import type { SortFamily } from '../../kernel/sorts';
import { argsOf, headOf, mkApp, mkFix, mkSort, type Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { freshSortIn } from '../fresh';
import { showGlobal } from '../show';
import type { Judgment } from '../terms';
import { caseScheme, checkSchemeAllowed, familyOf, SchemeBuilder, type SchemeRequest } from './case';
import { argumentsOf, closeTerm, functionOver, namedApart, openTerm, productOver, type Local } from './locals';

/** Whether a constructor of the type has an argument that ends in one of these types of its block. */
function recursesInto(env: Env, inductive: Inductive, targets: readonly number[]): boolean {
  return env
    .inductive(inductive)
    .constructors.some((_, i) => recursiveArguments(env, inductive.construct(i)).some((t) => targets.includes(t)));
}

function checkRequests(env: Env, requests: readonly SchemeRequest[]): void {
  const first = requests[0].type.ref;
  requests.forEach((request, i) => {
    const { ref } = request.type;
    if (ref.block.canon !== first.block.canon)
      userError(words(`The types ${showGlobal(env, first)} and ${showGlobal(env, ref)} are not mutually defined.`));
    if (requests.slice(0, i).some((other) => other.type.ref.index === ref.index))
      userError(words(`The inductive type ${showGlobal(env, ref)} occurs twice.`));
    checkSchemeAllowed(env, request, true);
  });
}

/** One principle for each request; each assumes the predicates and the cases of all. */
export function inductionSchemes(env: Env, sigma: EvarMap, requests: readonly SchemeRequest[]): Judgment[] {
  checkRequests(env, requests);
  const indices = requests.map(({ type }) => type.ref.index);
  let recursive: Judgment[] | undefined;
  return requests.map(({ type, dependent, family }, i) =>
    recursesInto(env, type.ref, indices)
      ? (recursive ??= recursiveSchemes(env, sigma, requests))[i]
      : caseScheme(env, sigma, type, dependent, family),
  );
}

/** Scripts that introduce the indices of a principle expect `y` for one whose type is a parameter. */
const namedAsIndex =
  (params: readonly Local[]) =>
  (index: Local): Local => {
    const head = headOf(decomposeProdLets(index.type).body);
    const isParameter = head.kind === 'Var' && params.some(({ variable }) => variable.id === head.id);
    return isParameter && index.binder.name === ANONYMOUS
      ? { ...index, binder: { ...index.binder, name: 'y' } }
      : index;
  };

function recursiveSchemes(env: Env, sigma: EvarMap, requests: readonly SchemeRequest[]): Judgment[] {
  const block = env.block(requests[0].type.ref.block);
  const builder = new SchemeBuilder(env, sigma);
  const params = builder.parameters(requests[0].type, false);
  const uniform = params.slice(0, block.uniformParamCount);
  // The other parameters change from call to call, so the predicates, cases and fixpoints each bind them anew.
  const varying = params.slice(uniform.length);
  const families = requests.map(({ type }) => familyOf(type, params));

  const predicates = requests.map((request, i) =>
    builder.premise('P', builder.predicateType(request, families[i], varying)),
  );
  const holds = (i: number, args: readonly Term[], term: Term) =>
    mkApp(predicates[i].variable, requests[i].dependent ? [...args, term] : args);
  const conclusion = (i: number) => (indices: readonly Term[], term: Term) =>
    holds(i, [...argumentsOf(varying), ...indices], term);

  const subjects = families.map((family) => builder.subject(family));
  const binders = subjects.map(({ indices, term }) =>
    namedApart([...varying, ...builder.named([...indices.map(namedAsIndex(params)), term])]),
  );
  const functions = subjects.map(({ indices, term }, i) => {
    const type = productOver(binders[i], conclusion(i)(argumentsOf(indices), term.variable));
    return builder.assume('F', type, requests[i].family !== 'SProp');
  });

  /** The hypothesis for an argument of a constructor that ends in the type of request `target`, and its proof. */
  function recursiveCall(arg: Local, target: number, dependent: boolean): Judgment {
    const { context, body } = reduceToProductsAndLets(builder.env, arg.type);
    const bound = builder.open(context);
    const args = argsOf(openTerm(body, bound)).slice(block.uniformParamCount);
    const applied = mkApp(arg.variable, argumentsOf(bound));
    return {
      type: productOver(dependent ? builder.named(bound) : bound, holds(target, args, applied)),
      term: functionOver(builder.named(bound), mkApp(functions[target].variable, [...args, applied])),
    };
  }

  const premises: Local[] = [];
  const bodies = requests.map((request, i) => {
    const branches = env.inductive(request.type.ref).constructors.map((_, index) => {
      const { args, indices, applied } = builder.alternative(families[i], index);
      const targets = recursiveArguments(env, request.type.ref.construct(index));
      const bound = varying.slice();
      const passed = argumentsOf(varying);
      let position = 0;
      for (const arg of args) {
        const typeIndex = arg.value ? -1 : targets[position++];
        const target = requests.findIndex(({ type }) => type.ref.index === typeIndex);
        const isNamed = request.dependent || (target >= 0 && requests[target].dependent);
        bound.push(isNamed ? builder.named([arg])[0] : arg);
        if (!arg.value) passed.push(arg.variable);
        if (target < 0) continue;
        const call = recursiveCall(arg, target, request.dependent);
        bound.push(builder.assume(ANONYMOUS, call.type, functions[target].binder.relevant));
        passed.push(call.term);
      }
      const type = productOver(bound, conclusion(i)(indices, applied));
      const premise = builder.premise('f', type, functions[i].binder.relevant);
      premises.push(premise);
      return functionOver(builder.named(args), mkApp(premise.variable, passed));
    });
    const match = builder.match(request, families[i], subjects[i].term.variable, conclusion(i), branches);
    return closeTerm(functions, functionOver(binders[i], match));
  });

  const fixpoints = {
    binders: functions.map(({ binder }) => binder),
    types: functions.map(({ type }) => type),
    bodies,
    decreasing: binders.map((bound) => assumptionCount(bound) - 1),
  };
  const assumed = [...uniform, ...predicates, ...premises];
  return functions.map(({ type }, i) => ({
    term: functionOver(assumed, mkFix(i, fixpoints)),
    type: productOver(assumed, type),
  }));
}

/** The principle into a smaller sort, as an instance of the one into `Type`. */
export function weakenScheme(env: Env, sigma: EvarMap, of: Inductive, scheme: Judgment, family: SortFamily): Judgment {
  const block = env.block(of.block);
  const paramCount = recursesInto(env, of, [of.index]) ? block.uniformParamCount : block.params.length;
  const { context: params, body } = decomposeProdLets(scheme.type, paramCount);
  if (body.kind !== 'Prod') return anomaly('an induction principle without a predicate');
  const arity = decomposeProdLets(body.type);
  const sort = freshSortIn(sigma, family);
  if (arity.body.kind === 'Sort') sigma.constrainSorts(sort, 'leq', arity.body.sort);
  const bound = [...params, { binder: body.binder, type: composeProd(arity.context, mkSort(sort)), value: null }];
  return { term: composeLambda(bound, mkApp(scheme.term, contextArgs(bound))), type: composeProd(bound, body.body) };
}
