/** What the units so far declare: types, abbreviations, modes and macros. */
import { PMap, PSet } from '../../checker/base/pmap';
import { compileError } from '../errors';
import type { Abbreviation, Macro, TypeExpr } from '../syntax/tree';
import type { TypeDeclaration, Unit } from './unit';

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function mapTypeVariables(type: TypeExpr, change: (name: string) => TypeExpr): TypeExpr {
  if (type.kind === 'variable') return change(type.name);
  if (type.kind === 'apply') return { ...type, args: type.args.map((arg) => mapTypeVariables(arg, change)) };
  return type.kind === 'arrow'
    ? { kind: 'arrow', from: mapTypeVariables(type.from, change), to: mapTypeVariables(type.to, change) }
    : type;
}

export class Signature {
  static readonly empty = new Signature(PMap.empty(), PMap.empty(), PMap.empty(), PMap.empty(), PSet.empty());

  private constructor(
    /** A constant may be overloaded. */
    readonly types: PMap<string, readonly TypeDeclaration[]>,
    private readonly abbreviations: PMap<string, Abbreviation>,
    readonly modes: PMap<string, readonly boolean[]>,
    readonly macros: PMap<string, Macro>,
    readonly files: PSet<string>,
  ) {}

  private readonly extensions = new WeakMap<object, Signature>();

  /** Spares `extend` the work that compiling the unit has done already. */
  remember(unit: Unit, extended: Signature): void {
    this.extensions.set(unit, extended);
  }

  /** Each unit is added once, however often this is asked. */
  extend(unit: Unit): Signature {
    const declares =
      unit.types.length + unit.abbreviations.length + unit.modes.length + unit.macros.length + unit.files.length > 0;
    if (declares && !this.extensions.has(unit)) this.remember(unit, this.with(unit));
    return this.extensions.get(unit) ?? this;
  }

  private with(unit: Unit): Signature {
    const batch = {};
    let { types, abbreviations, modes, macros } = this;
    for (const abbreviation of unit.abbreviations) {
      const { name, parameters, place } = abbreviation;
      mapTypeVariables(abbreviation.body, (variable) =>
        parameters.includes(variable)
          ? abbreviation.body
          : compileError(`The type abbreviation ${name} has the unbound variable ${variable}.`, place),
      );
      const body = expand(abbreviations, abbreviation.body);
      const known = abbreviations.get(name);
      if (known && !same([known.parameters, known.body], [parameters, body]))
        compileError(`The type abbreviation ${name} is declared twice, differently.`, place);
      abbreviations = abbreviations.set(name, { ...abbreviation, body });
      for (const [other, earlier] of abbreviations.entries())
        if (other !== name && findName(earlier.body, (used) => used === name))
          abbreviations = abbreviations.set(other, { ...earlier, body: expand(abbreviations, earlier.body) });
    }
    // A type may be declared before its abbreviations, as when a program ends by accumulating its database.
    if (unit.abbreviations.length > 0)
      for (const [name, known] of types.entries()) {
        const expanded = known.map((declaration) => ({
          ...declaration,
          type: expand(abbreviations, declaration.type),
        }));
        if (expanded.some(({ type }, i) => !same(type, known[i].type))) types = types.setAs(batch, name, expanded);
      }
    for (const declaration of unit.types) {
      const known = types.get(declaration.name) ?? [];
      const { index, name, place } = declaration;
      if (index?.every((depth) => depth === 0)) compileError(`The index of ${name} selects no argument.`, place);
      if (index && known.some((other) => other.index && !same(other.index, index)))
        compileError(`The index of ${name} is declared twice, differently.`, place);
      const type = expand(abbreviations, declaration.type);
      if (declaration.index || !known.some((other) => same(other.type, type)))
        types = types.setAs(batch, declaration.name, [...known, { ...declaration, type }]);
    }
    for (const { name, inputs, place } of unit.modes) {
      if (modes.has(name) && !same(modes.get(name), inputs))
        compileError(`The mode of ${name} is declared twice, differently.`, place);
      modes = modes.setAs(batch, name, inputs);
    }
    for (const macro of unit.macros) macros = macros.set(macro.name, macro);
    return new Signature(types, abbreviations, modes, macros, this.files.union(unit.files));
  }

  /** An abbreviation in the type that does not go away: it is circular, or has the wrong number of arguments. */
  stuckAbbreviation(type: TypeExpr): string | undefined {
    return findName(expand(this.abbreviations, type), (name) => this.abbreviations.has(name));
  }

  /** The number of arguments that make it a proposition, `variadic` if any number does, or null if it is no predicate. */
  predicateArity(name: string): number | 'variadic' | null {
    let type = this.types.get(name)?.[0].type;
    let arity = 0;
    for (; type?.kind === 'arrow'; type = type.to) arity++;
    if (type?.kind !== 'apply') return null;
    const result = type.name === 'variadic' ? type.args[1] : type;
    return result?.kind === 'apply' && result.name === 'prop' ? (result === type ? arity : 'variadic') : null;
  }
}

function findName(type: TypeExpr, test: (name: string) => boolean): string | undefined {
  if (type.kind === 'apply' && test(type.name)) return type.name;
  const parts = type.kind === 'arrow' ? [type.from, type.to] : type.kind === 'apply' ? type.args : [];
  return parts.map((part) => findName(part, test)).find(Boolean);
}

function expand(abbreviations: PMap<string, Abbreviation>, type: TypeExpr): TypeExpr {
  if (type.kind === 'arrow')
    return { kind: 'arrow', from: expand(abbreviations, type.from), to: expand(abbreviations, type.to) };
  if (type.kind !== 'apply') return type;
  const args = type.args.map((arg) => expand(abbreviations, arg));
  const abbreviation = abbreviations.get(type.name);
  if (abbreviation?.parameters.length !== args.length) return { ...type, args };
  return mapTypeVariables(abbreviation.body, (name) => args[abbreviation.parameters.indexOf(name)]);
}
