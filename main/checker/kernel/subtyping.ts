/** Whether a module fits a signature. */
import { allPairs } from '../base/arrays';
import { words } from '../base/doc';
import { userError } from '../base/errors';
import type { Ident, KernelName } from '../base/names';
import { convert } from './conversion';
import type { BlockBody, BlockField, ConstantField, Field, ModuleBody } from './declarations';
import type { Env } from './env';
import { FieldTypeMismatch } from './errors';
import {
  blockOfField,
  constantOfField,
  indexOfFields,
  isModuleField,
  labelOfField,
  substituteFields,
  substituteModule,
} from './fields';
import { substituteName, substitutionOf, type ModuleSubstitution } from './module-substitution';
import { mkConst, type Term } from './term';
import { ConstraintInference, declareUniverses, withBoundUniverses } from './universe-checks';
import { boundInstance, familyAtMost, type AbstractUniverses, type Constraint } from './universes';
import { varianceAtMost } from './variance';

/**
 * The substitution that reads the names of a signature as those of a module that implements it. The bodies of the
 * module replace the signature's `Inline` parameters of level at most `inline`.
 */
export function bindSignature(signature: ModuleBody, module: ModuleBody, inline: number | null): ModuleSubstitution {
  const aliases = new Map<KernelName, KernelName>();
  const inlined = new Map<KernelName, Term>();
  const visit = (wanted: ModuleBody, given: ModuleBody): void => {
    if (wanted.params.length > 0 || given.params.length > 0) return;
    const { members, modules } = indexOfFields(given.fields.force());
    for (const field of wanted.fields.force()) {
      if (isModuleField(field)) {
        const inner = modules.get(labelOfField(field));
        if (field.kind === 'module' && inner) visit(field.body, inner.body);
        continue;
      }
      const member = members.get(labelOfField(field));
      if (member && member.ref.canonical !== member.ref.name) aliases.set(member.ref.name, member.ref.canonical);
      if (
        field.kind !== 'constant' ||
        member?.kind !== 'constant' ||
        inline === null ||
        (field.summary.inline ?? Infinity) > inline
      )
        continue;
      const { definition } = constantOfField(member);
      if (definition.kind === 'defined') inlined.set(field.ref.name, definition.body);
    }
  };
  visit(signature, module);
  return substitutionOf(new Map([[signature.path, { to: module.path, keepsCanonical: false, aliases, inlined }]]));
}

function mismatch(label: Ident, reason: string): never {
  return userError([words(`Signature components for field ${label} do not match: ${reason}`), '.']);
}

/** Checks of modules, which gather the universe constraints that they need. */
export class ModuleChecker {
  readonly constraints: Constraint[] = [];
  private readonly inference: ConstraintInference;

  constructor(env: Env) {
    this.inference = new ConstraintInference(env.universes);
  }

  /** Under universe parameters nothing is inferred: a constraint on them could not be made global. */
  convert(env: Env, universes: AbstractUniverses | null, a: Term, b: Term, cumulative: boolean): boolean {
    if (universes) {
      const current = declareUniverses(env, { levels: [], constraints: this.inference.constraints }, true);
      return convert(withBoundUniverses(current, universes), a, b, cumulative);
    }
    const holds = convert(env, a, b, cumulative, { universes: this.inference });
    this.constraints.push(...this.inference.constraints.slice(this.constraints.length));
    return holds;
  }

  /** The implementation must be usable at every instance that the signature allows. */
  checkUniverses(env: Env, label: Ident, given: AbstractUniverses | null, wanted: AbstractUniverses | null): void {
    if (!given !== !wanted)
      mismatch(
        label,
        wanted
          ? 'a polymorphic declaration was expected, but a monomorphic one was found'
          : 'a monomorphic declaration was expected, but a polymorphic one was found',
      );
    if (!given || !wanted) return;
    if (
      given.names.length !== wanted.names.length ||
      !withBoundUniverses(env, wanted).universes.checkAll(given.constraints)
    )
      mismatch(label, 'incompatible polymorphic binders');
  }

  /** `env` need not hold the module, but must hold all else that the two mention. */
  checkSubtype(env: Env, module: ModuleBody, signature: ModuleBody): void {
    if (module.params.length !== signature.params.length) userError('Incompatible module types.');
    if (module.params.length > 0) {
      const [[own, ...ownRest], [offered, ...offeredRest]] = [module.params, signature.params];
      this.checkSubtype(env, offered, own);
      const applied = substituteModule(bindSignature(own, offered, null), { ...module, params: ownRest });
      return this.checkSubtype(env.withModule(offered), applied, { ...signature, params: offeredRest });
    }
    this.checkFields(env.withModule(module), module, signature.fields.force(), bindSignature(signature, module, null));
  }

  private checkFields(env: Env, module: ModuleBody, fields: readonly Field[], binding: ModuleSubstitution): void {
    const { members, modules } = indexOfFields(module.fields.force());
    substituteFields(binding, fields).forEach((wanted, i) => {
      const label = labelOfField(wanted);
      const given = (isModuleField(wanted) ? modules : members).get(label);
      if (!given) {
        const isInductive =
          wanted.kind === 'constant' &&
          [...members.values()].some((field) => field.kind === 'block' && field.labels.includes(label));
        if (isInductive) mismatch(label, 'a definition is expected');
        userError(`The field ${label} is missing in ${module.path.text}.`);
      }
      if (wanted.kind === 'constant')
        this.checkConstant(
          env,
          label,
          given.kind === 'constant' ? given : mismatch(label, 'a definition is expected'),
          wanted,
        );
      else if (wanted.kind === 'block') {
        if (given.kind !== 'block') mismatch(label, 'an inductive definition is expected');
        const required = substituteName(binding, (fields[i] as BlockField).ref.canon);
        if (required.canon !== given.ref.canon) mismatch(label, 'Aliases to inductive types do not match');
        this.checkBlock(env, label, blockOfField(given), blockOfField(wanted));
      } else {
        if (given.kind !== wanted.kind)
          mismatch(label, wanted.kind === 'module' ? 'a module is expected' : 'a module type is expected');
        if (wanted.kind === 'module' && wanted.body.params.length === 0 && given.body.params.length === 0)
          return this.checkFields(env, given.body, (fields[i] as typeof wanted).body.fields.force(), binding);
        this.checkSubtype(env, given.body, wanted.body);
        if (wanted.kind === 'module-type') this.checkSubtype(env, wanted.body, given.body);
      }
    });
  }

  private checkConstant(env: Env, label: Ident, given: ConstantField, wanted: ConstantField): void {
    const [actual, expected] = [constantOfField(given), constantOfField(wanted)];
    const { universes, definition } = expected;
    this.checkUniverses(env, label, actual.universes, universes);
    if (!this.convert(env, universes, actual.type, expected.type, true))
      throw new FieldTypeMismatch(env, label, actual.type, expected.type);
    if (
      definition.kind === 'primitive' &&
      (actual.definition.kind !== 'primitive' || actual.definition.operation !== definition.operation)
    )
      mismatch(label, 'the body of definitions differs');
    if (
      definition.kind === 'defined' &&
      !this.convert(env, universes, mkConst(given.ref, boundInstance(universes)), definition.body, false)
    )
      mismatch(label, 'the body of definitions differs');
  }

  private checkBlock(env: Env, label: Ident, actual: BlockBody, expected: BlockBody): void {
    const require = (holds: boolean, reason: string) => holds || mismatch(label, reason);
    const { universes } = expected;
    this.checkUniverses(env, label, actual.universes, universes);
    require(!actual.variance === !expected.variance, expected.variance
      ? 'a cumulative declaration was expected'
      : 'a non-cumulative declaration was expected');
    require(allPairs(
      actual.variance ?? [],
      expected.variance ?? [],
      varianceAtMost,
    ), 'incompatible variance information');
    require(actual.finiteness === expected.finiteness ||
      (actual.finiteness !== 'coinductive' &&
        expected.finiteness !== 'coinductive' &&
        actual.record !==
          'primitive'), `type is expected to be ${expected.finiteness === 'coinductive' ? 'coinductive' : 'inductive'}`);
    require(actual.types.length === expected.types.length, 'number of inductive types differs');
    require(actual.paramCount ===
      expected.paramCount, `inductive type has ${actual.paramCount} parameters instead of ${expected.paramCount}`);
    require(actual.record ===
      expected.record, `inductive type is ${expected.record === 'none' ? 'not ' : ''}expected to be a record`);
    require(actual.isPrivate === expected.isPrivate, 'only one of the two types is private');
    require(!expected.template || !!actual.template, 'a template polymorphic type is expected');
    actual.types.forEach((own, i) => {
      const other = expected.types[i];
      require(own.name === other.name, 'inductive types names differ');
      require(allPairs(own.constructors, other.constructors, (a, b) => a.name === b.name), 'constructor names differ');
      require(allPairs(
        own.projections ?? [],
        other.projections ?? [],
        (a, b) => a.label === b.label,
      ), 'projection names differ');
      require(this.convert(env, universes, own.type, other.type, true) &&
        familyAtMost(other.eliminatesTo, own.eliminatesTo), `types given to ${own.name} differ`);
      own.constructors.forEach(({ name, type }, k) =>
        require(this.convert(
          env,
          universes,
          type,
          other.constructors[k].type,
          false,
        ), `types given to constructor ${name} differ`),
      );
    });
  }
}
