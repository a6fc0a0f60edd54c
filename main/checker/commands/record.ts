/** Records and classes: their fields, and the projections that go with them. */
import { words } from '../base/doc';
import { userError } from '../base/errors';
import { ANONYMOUS, type Constant, type Ident, type Inductive } from '../base/names';
import { freshIdent, lowercaseInitial } from '../elaborate/naming';
import { sortFamilyOf, sortOf } from '../elaborate/retyping';
import { familyOf } from '../elaborate/schemes/case';
import { argumentsOf, functionOver, Locals, productOver, variablesOf } from '../elaborate/schemes/locals';
import { normalize } from '../elaborate/terms';
import { asSort } from '../elaborate/whnf';
import {
  composeLambda,
  composeProd,
  contextArgs,
  decomposeProd,
  instantiateContext,
  instantiateContextLevels,
  type Decl,
} from '../kernel/context';
import { caseInfo, familyTerm, projectionsOf } from '../kernel/inductive';
import { instantiate, lift } from '../kernel/substitution';
import { binderOf, mkApp, mkCase, mkConst, mkInd, mkProj, mkRel, mkSort, mkVar, type Term } from '../kernel/term';
import { freeVars } from '../kernel/traversal';
import { familyAtMost } from '../kernel/universes';
import { Attributes } from '../state/command';
import { defineFlag } from '../state/options';
import type { Session } from '../state/session';
import { defineWarning } from '../state/warnings';
import { declareClass } from '../syntax/classes';
import { holeExpr } from '../syntax/expr';
import type { BindingKind } from '../syntax/glob';
import { declareWhereClauses } from '../syntax/notation/commands';
import { declareRecord } from '../syntax/records';
import { declareInstance, setClassTransparency } from '../tactics/auto/instances';
import { BlockReader, type BlockOptions, type DeclaredBlock } from './block';
import { markNonCanonicalProjection } from './canonical';
import { declareCoercion } from './coercions';
import { announceDefined, checkNewName, declareConstant, declareEntry, definitionEntry } from './declare';
import {
  constructorType,
  type ConstructorExpr,
  type FieldExpr,
  type FieldsExpr,
  type TypeExpr,
} from './inductive-grammar';
import { checkDistinct, Reader } from './reader';
import { declareDefaultSchemes } from './schemes';
import { afterFirstUse } from './universes';

const primitiveProjections = defineFlag('Primitive Projections', false);
const warnNotPrimitive = defineWarning('non-primitive-record', 'record');
const warnNoProjection = defineWarning('cannot-define-projection', 'records');

interface ReadField {
  readonly decl: Decl;
  readonly implicits: readonly BindingKind[];
}

function readFields(session: Session, outer: Reader, exprs: readonly FieldExpr[]): ReadField[] {
  let reader = outer;
  return exprs.map(({ name, type: written, value: body, where }) => {
    const type = reader.type(written ?? holeExpr(name.loc));
    const value = body && reader.term(body, type.term);
    const decl = reader.declaration(name.value, type.term, value && value.term);
    const { implicits } = written || !value ? type : value;
    const knowing = reader.knowing(name.value, type.term, implicits);
    reader = knowing.withEnv(knowing.env.push(decl)).withNotations(session, where);
    return { decl, implicits };
  });
}

interface Projecting {
  readonly inductive: Inductive;
  /** What the projections call the record. */
  readonly binder: Ident;
  /** For the parameters and the record. */
  readonly implicits: readonly BindingKind[];
  readonly kind: string;
}

/** Null for a field that is anonymous, or that cannot be taken out of the record. */
function declareProjections(
  session: Session,
  { universes, sigma }: DeclaredBlock,
  { inductive, binder, implicits, kind }: Projecting,
  fields: readonly ReadField[],
  exprs: readonly FieldExpr[],
): (Constant | null)[] {
  const instance = universes.kind === 'polymorphic' ? universes.levels : [];
  const { env } = session;
  const { name: recordName, eliminatesTo, relevant } = env.inductive(inductive);
  const locals = new Locals(env, sigma);
  const params = locals.open(instantiateContextLevels(env.block(inductive.block).params, instance));
  const family = familyOf(mkInd(inductive, instance), params);
  const record = locals.assume(binder, familyTerm(family), relevant);
  const bound = [...params, record];
  const declared = instantiateContextLevels(env.constructorBody(inductive.construct(0)).args, instance);
  const args = instantiateContext(declared, variablesOf(params));
  const primitives = projectionsOf(env, inductive);
  /** What each field is for the later ones; a field without a projection is a variable of `missing`. */
  const values: Term[] = [];
  const missing = new Map<Ident, Ident>();

  return args.map((decl, i) => {
    const id = decl.binder.name;
    const type = instantiate(decl.type, values);
    const value = decl.value && instantiate(decl.value, values);
    const skip = (reason: string | null) => {
      if (reason && exprs[i].coercion) userError(words(`${id} cannot be defined because ${reason}.`));
      if (reason) warnNoProjection(session, words(`${id} cannot be defined because ${reason}.`));
      missing.set(`#${i}`, id);
      values.push(id === ANONYMOUS && value ? value : mkVar(`#${i}`));
      return null;
    };
    if (id === ANONYMOUS) return skip(null);
    const needed = [...freeVars(value ?? type, freeVars(type))].flatMap((other) => missing.get(other) ?? []);
    if (needed.length > 0)
      return skip(
        needed.length === 1
          ? `the projection ${needed[0]} was not defined`
          : `the projections ${needed.join(', ')} were not defined`,
      );

    const projection = primitives?.find(({ label }) => label === id);
    let body = value ?? (projection && mkProj(projection, true, record.variable));
    if (!body) {
      const target = sortFamilyOf(locals.env.withGlobalsOf(session.env), sigma, type);
      if (!familyAtMost(target, eliminatesTo))
        return skip(`it is ${eliminatesTo === 'Set' ? 'large' : 'informative'} and ${recordName} is not`);
      const info = caseInfo(env, inductive, 'let', target !== 'SProp');
      body = mkCase(info, functionOver([record], type), record.variable, [composeLambda(args, mkRel(args.length - i))]);
    }
    checkNewName(session, exprs[i].name);
    const constant = declareConstant(
      session,
      id,
      {
        kind: 'definition',
        body: functionOver(bound, body),
        type: productOver(bound, type),
        opaque: false,
        universes: afterFirstUse(universes),
      },
      { kind, implicits: [...implicits, ...fields[i].implicits] },
    );
    announceDefined(id);
    if (!primitives) values.push(mkApp(mkConst(constant, instance), argumentsOf(bound)));
    else values.push(value ?? mkProj(projection!, false, record.variable));
    return constant;
  });
}

/** What `:>` and the attributes of a field ask for. */
function applyFieldMarks(
  session: Session,
  source: Inductive,
  projection: Constant,
  expr: FieldExpr,
  isClass: boolean,
  polymorphic: boolean,
): void {
  const attributes = new Attributes(expr.attributes);
  if (attributes.flag('canonical') === false) markNonCanonicalProjection(session, projection);
  const reversible = attributes.flag('reversible') ?? true;
  for (const { name, loc } of attributes.unread())
    userError(`This command does not support this attribute: ${name}.`, loc);
  if (!expr.coercion) return;
  if (isClass) declareInstance(session, projection, { priority: expr.priority, pattern: null, locality: 'global' });
  else declareCoercion(session, projection, { local: false, polymorphic, source, reversible });
}

/** The name of the record in the projections' types, which must not clash with their other arguments. */
function recordBinder(stem: Ident, fieldTypes: readonly Term[]): Ident {
  const taken = fieldTypes.flatMap((type) => decomposeProd(type).context.map(({ binder }) => binder.name));
  return freshIdent(stem, new Set(taken));
}

export function declareRecords(
  session: Session,
  attributes: Attributes,
  exprs: readonly TypeExpr[],
  contents: readonly FieldsExpr[],
  options: BlockOptions,
  isClass: boolean,
): void {
  const asked = attributes.take('projections') && attributes.flag('projections', 'primitive');
  const primitive = asked ?? primitiveProjections.get(session);
  if (isClass && exprs.length > 1) userError('Mutual definitional classes are not handled.');
  if (!isClass && contents.some(({ fields }) => fields.some(({ priority }) => priority !== null)))
    userError('Priorities only allowed for type class substructures');
  checkDistinct(
    [...exprs.map(({ decl }) => decl.name), ...contents.flatMap(({ fields }) => fields.map(({ name }) => name))],
    (id) => `Two objects have the same name "${id}".`,
  );

  const blockReader = new BlockReader(session, exprs, options);
  const fields = contents.map((written, i) => {
    if (blockReader.hasIndices(i)) userError('Sort expected.', exprs[i].arity?.loc);
    return readFields(session, blockReader.reader, written.fields);
  });
  const constructors = exprs.map(({ decl }, i) => {
    const name = contents[i].constructorName ?? { value: `Build_${decl.name.value}`, loc: decl.name.loc };
    const context = fields[i].map((field) => field.decl);
    return [{ name, type: composeProd(context, blockReader.family(i, context.length)), implicits: [] }];
  });
  const declared = blockReader.declare(constructors, primitive ? 'primitive' : 'plain');
  const { block } = declared;
  const { paramCount, record } = session.env.block(block);

  exprs.forEach(({ decl, coercion }, i) => {
    const [inductive, id, written] = [block.inductive(i), decl.name.value, contents[i].fields];
    if (primitive && record !== 'primitive')
      warnNotPrimitive(session, words(`The record ${id} could not be defined as a primitive record.`));
    const implicits = [...blockReader.paramImplicits, 'explicit' as const].map((given) =>
      isClass ? 'maximal' : given,
    );
    const binder =
      contents[i].alias?.value ??
      recordBinder(
        isClass ? id : lowercaseInitial(id),
        fields[i].map(({ decl }) => decl.type),
      );
    const projecting = { inductive, binder, implicits, kind: isClass ? 'Method' : 'Field' };
    const constants = declareProjections(session, declared, projecting, fields[i], written);
    const named = written.map(({ name, value }, k) => ({
      name: name.value,
      constant: constants[k],
      isDefinition: !!value,
    }));
    declareRecord(session, { inductive, paramCount, fields: named });
    if (isClass)
      declareClass(
        session,
        inductive,
        named.map(({ name, constant }) => ({ name, projection: constant })),
      );
    constants.forEach((constant, k) => {
      if (constant) applyFieldMarks(session, inductive, constant, written[k], isClass, options.polymorphic);
    });
    if (coercion) declareCoercion(session, inductive.construct(0), { local: false, polymorphic: options.polymorphic });
  });
  declareDefaultSchemes(session, block);
  declareWhereClauses(
    session,
    exprs.flatMap(({ where }) => where),
  );
}

/** `Class C params := method : T.` defines `C` as `T`, and the method as the identity. */
export function declareDefinitionalClass(
  session: Session,
  { decl, params, arity }: TypeExpr,
  method: ConstructorExpr,
  polymorphic: boolean,
): void {
  const reader = Reader.start(session.env, { polymorphic, program: false });
  const { sigma } = reader;
  const universes = reader.universes(decl.universes);
  const { inner, context, implicits } = reader.binders(params);
  const isFree = !arity || (arity.kind === 'Sort' && arity.sort.kind === 'anonymous');
  const declaredSort = isFree ? null : inner.type(arity).term;
  if (declaredSort && !asSort(inner.env, sigma, declaredSort)) userError('Sort expected.', arity?.loc);
  const methodType = inner.elaborate(inner.intern(constructorType(method), 'type'), declaredSort ?? 'type');
  reader.finish();
  const sort = declaredSort ?? mkSort(sortOf(inner.env, sigma, methodType.term));

  const heading = {
    name: decl.name,
    kind: 'Definition',
    visibility: 'global',
    polymorphic,
    universes,
    implicits,
  } as const;
  const entry = definitionEntry(
    session,
    sigma,
    heading,
    composeLambda(context, methodType.term),
    composeProd(context, sort),
  );
  const ref = declareEntry(session, heading, sigma, entry) as Constant;
  const self = mkApp(mkConst(ref, polymorphic ? entry.universes.levels : []), contextArgs(context));
  const bound = [
    ...context,
    { binder: binderOf(recordBinder(decl.name.value, [methodType.term])), type: self, value: null },
  ];
  checkNewName(session, method.name);
  const projection = declareConstant(
    session,
    method.name.value,
    {
      ...entry,
      body: normalize(sigma, composeLambda(bound, mkRel(1))),
      type: normalize(sigma, composeProd(bound, lift(1, methodType.term))),
      universes: afterFirstUse(entry.universes),
    },
    { kind: 'Method', implicits: [...implicits.map(() => 'maximal' as const), 'maximal', ...methodType.implicits] },
  );
  setClassTransparency(session, [ref], false, 'global');
  declareClass(session, ref, [{ name: method.name.value, projection }]);
  if (method.coercion) declareInstance(session, projection, { priority: null, pattern: null, locality: 'global' });
}
