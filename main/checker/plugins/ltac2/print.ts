/** Prints Ltac2's values, guided by their types, and its code. */
import { vbox, hov, join, space, type Doc } from '../../base/doc';
import type { CoqError } from '../../base/errors';
import { ANONYMOUS, type KernelName } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import type { TermPattern } from '../../elaborate/pattern';
import { showTerm } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import { showPattern } from '../../print/terms';
import { constructors, fields, types, values, type Code, type Label, type Pattern, type Type } from './code';
import { coreName } from './syntax';
import { coreType, expand, withArguments } from './types';
import { listOf, textOf, Block, Closure, type Value } from './values';
import { tabulate } from '../../base/arrays';

const commas = (items: readonly Doc[]): Doc => join(items, [',', space]);
const semicolons = (items: readonly Doc[]): Doc => join(items, [';', space]);
const quotedString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function showPrimitive(env: Env, sigma: EvarMap, name: KernelName, value: Value): Doc {
  switch (name.module === coreName('int').module ? name.label : '') {
    case 'int':
      return String(value);
    case 'string':
      return `"${textOf(value as Uint8Array)}"`;
    case 'ident':
      return `@${value as string}`;
    case 'constr':
      return ['constr:(', showTerm(env, sigma, value as Term), ')'];
    case 'pattern':
      return ['pat:(', showPattern(env, value as TermPattern), ')'];
    case 'message':
      return ['message:(', value as Doc, ')'];
    case 'err':
      return ['err:(', (value as CoqError).doc, ')'];
    default:
      return '<abstr>';
  }
}

/** The debugger meets values inside polymorphic functions, whose types it can only tell from their looks. */
function showUntyped(env: Env, sigma: EvarMap, value: Value): Doc {
  const as = (type: string) => showPrimitive(env, sigma, coreName(type), value);
  if (typeof value === 'bigint') return as('int');
  if (value instanceof Uint8Array) return as('string');
  if (value instanceof Closure) return '<fun>';
  if (value instanceof Block) {
    const { tag, fields: items } = value;
    const name = typeof tag === 'number' ? `<constructor ${tag}>` : constructors.show(env, tag);
    return hov(
      2,
      name,
      items.length > 0 ? [space, '(', commas(items.map((item) => showUntyped(env, sigma, item))), ')'] : '',
    );
  }
  if (typeof value === 'string') return value;
  return typeof value === 'object' && value !== null && 'loose' in value ? as('constr') : '<poly>';
}

export function showValue(env: Env, sigma: EvarMap, value: Value, written: Type): Doc {
  const type = expand(env, written);
  const block = value as Block;
  const show = (item: Value, itemType: Type) => showValue(env, sigma, item, itemType);
  if (type.kind === 'arrow') return '<fun>';
  if (type.kind === 'tuple') return hov(1, '(', commas(type.args.map((arg, i) => show(block.fields[i], arg))), ')');
  if (type.kind !== 'named') return showUntyped(env, sigma, value);
  if (type.name === coreName('list'))
    return hov(1, '[', semicolons(listOf(value).map((item) => show(item, type.args[0]))), ']');
  if (type.name === coreName('array'))
    return hov(2, '[|', space, semicolons(block.fields.map((item) => show(item, type.args[0]))), space, '|]');
  const definition = types.get(env, type.name);
  const member = (i: number, declared: Type) => show(block.fields[i], withArguments(declared, type.args));
  if (definition.kind === 'record') {
    const shown = definition.members.map((name, i) => [
      name.label,
      space,
      ':=',
      space,
      member(i, fields.get(env, name).fieldType),
    ]);
    return hov(2, '{', space, semicolons(shown), space, '}');
  }
  if (definition.kind !== 'variant' && definition.kind !== 'open') return showPrimitive(env, sigma, type.name, value);
  const name = definition.kind === 'variant' ? definition.members[block.tag as number] : (block.tag as KernelName);
  const args = constructors.get(env, name).args.map((arg, i) => member(i, arg));
  return hov(2, constructors.show(env, name), args.length > 0 ? [space, '(', commas(args), ')'] : '');
}

export const showException = (env: Env, sigma: EvarMap, exception: Block): Doc =>
  showValue(env, sigma, exception, coreType('exn'));

const quotationPrinters = new Map<string, (env: Env, data: never) => Doc>();

export function defineQuotationPrinter<Data>(tag: string, show: (env: Env, data: Data) => Doc): void {
  quotationPrinters.set(tag, show);
}

/** As in the grammar: what is printed at a level needs parentheses if it binds more loosely. */
const LEVELS = { atom: 0, application: 1, cons: 2, tuple: 3, binder: 5 };

const within = (own: number, level: number, doc: Doc): Doc => (own > level ? hov(1, '(', doc, ')') : doc);

/** A pattern or a piece of code, as far as it is built with constructors. */
type Shape<T> = T &
  ({ readonly kind: string } | { readonly kind: 'block'; readonly label: Label; readonly args: readonly T[] });

function showBlock<T>(
  env: Env,
  label: Label,
  args: readonly Shape<T>[],
  level: number,
  show: (arg: T, level: number) => Doc,
): Doc {
  if (!label && args.length === 0) return '()';
  if (!label) return within(LEVELS.tuple, level, hov(0, commas(args.map((arg) => show(arg, LEVELS.application)))));
  if (!('kind' in label)) {
    const assigned = label.map((name, i) => [fields.show(env, name), ' :=', space, show(args[i], LEVELS.application)]);
    return hov(2, '{', space, semicolons(assigned), space, '}');
  }
  if (label !== coreName('::')) {
    const applied = hov(2, join([constructors.show(env, label), ...args.map((arg) => show(arg, LEVELS.atom))], space));
    return within(args.length > 0 ? LEVELS.application : LEVELS.atom, level, applied);
  }
  const items = [args[0]];
  let tail = args[1];
  for (; 'label' in tail && tail.label === label; tail = tail.args[1] as Shape<T>) items.push(tail.args[0] as Shape<T>);
  if ('label' in tail && tail.label === coreName('[]'))
    return hov(1, '[', semicolons(items.map((item) => show(item, LEVELS.binder))), ']');
  return within(
    LEVELS.cons,
    level,
    hov(
      0,
      join(
        [...items, tail].map((item) => show(item, LEVELS.application)),
        [' ::', space],
      ),
    ),
  );
}

function showBinder(env: Env, pattern: Pattern, level = LEVELS.atom): Doc {
  if (pattern.kind === 'variable') return pattern.name;
  if (!pattern.label && pattern.args.length === 0) return ANONYMOUS;
  // A tuple is a pattern only with its parentheses.
  return showBlock<Pattern>(env, pattern.label, pattern.args, Math.min(level, LEVELS.cons), (arg, inner) =>
    showBinder(env, arg, inner),
  );
}

export function showCode(env: Env, code: Code, level = LEVELS.binder): Doc {
  const atom = (child: Code) => showCode(env, child, LEVELS.atom);
  const phrase = (own: number, ...parts: Doc[]) => within(own, level, hov(2, join(parts, space)));
  switch (code.kind) {
    case 'literal':
      return typeof code.value === 'string' ? quotedString(code.value) : String(code.value);
    case 'local':
      return code.id;
    case 'global':
      return values.show(env, code.name);
    case 'external': {
      const params = tabulate(code.arity, (i) => `x${i}`);
      const name = ['"coq-core.plugins.ltac2"', quotedString(code.name)];
      return phrase(LEVELS.binder, 'fun', ...params, '=>', '@external', ...name, ...params);
    }
    case 'block':
      return showBlock<Code>(env, code.label, code.args, level, (arg, inner) => showCode(env, arg, inner));
    case 'fun':
      return phrase(
        LEVELS.binder,
        'fun',
        ...code.params.map((param) => showBinder(env, param)),
        '=>',
        showCode(env, code.body),
      );
    case 'apply':
      return phrase(LEVELS.application, atom(code.fn), ...code.args.map(atom));
    case 'let': {
      const bindings = code.bindings.map((b) =>
        hov(2, showBinder(env, b.pattern), ' :=', space, showCode(env, b.value)),
      );
      const header = hov(0, code.recursive ? 'let rec ' : 'let ', join(bindings, [space, 'with ']), ' in');
      return within(LEVELS.binder, level, hov(0, header, space, showCode(env, code.body)));
    }
    case 'match': {
      const branches = code.branches.map((b) =>
        hov(4, '| ', showBinder(env, b.pattern, LEVELS.cons), ' =>', space, showCode(env, b.value)),
      );
      return vbox(0, join([['match ', showCode(env, code.subject), ' with'], ...branches, 'end'], space));
    }
    case 'field': {
      const access = [atom(code.record), `.(${fields.show(env, code.name)})`];
      return code.assigned
        ? phrase(LEVELS.binder, access, ':=', showCode(env, code.assigned, LEVELS.application))
        : access;
    }
    case 'quotation': {
      const tag = code.tag === 'pattern' ? 'pat' : code.tag;
      return [`${tag}:(`, quotationPrinters.get(code.tag)?.(env, code.data as never) ?? '_', ')'];
    }
  }
}
