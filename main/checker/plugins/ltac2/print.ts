/** Prints Ltac2's values, guided by their types, and its code. */
import { hov, join, space, type Doc } from '../../base/doc';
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
import { listOf, textOf, type Block, type Value } from './values';

const commas = (items: readonly Doc[]): Doc => join(items, [',', space]);
const semicolons = (items: readonly Doc[]): Doc => join(items, [';', space]);
const quotedString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function showPrimitive(env: Env, sigma: EvarMap, name: KernelName, value: Value): Doc {
  switch (name.module === coreName('int').module ? name.label : '') {
    case 'int':
      return String(value);
    case 'string':
      return quotedString(textOf(value as Uint8Array));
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

export function showValue(env: Env, sigma: EvarMap, value: Value, written: Type): Doc {
  const type = expand(env, written);
  const block = value as Block;
  const show = (item: Value, itemType: Type) => showValue(env, sigma, item, itemType);
  if (type.kind === 'arrow') return '<fun>';
  if (type.kind === 'tuple') return hov(1, '(', commas(type.args.map((arg, i) => show(block.fields[i], arg))), ')');
  if (type.kind !== 'named') return '<poly>';
  if (type.name === coreName('list'))
    return hov(1, '[', semicolons(listOf(value).map((item) => show(item, type.args[0]))), ']');
  if (type.name === coreName('array'))
    return hov(2, '[|', space, semicolons(block.fields.map((item) => show(item, type.args[0]))), space, '|]');
  const definition = types.get(env, type.name);
  const member = (i: number, declared: Type) => show(block.fields[i], withArguments(declared, type.args));
  if (definition.kind === 'record') {
    const shown = definition.members.map((name, i) => [
      fields.show(env, name),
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

const parenthesized = (needed: boolean, doc: Doc): Doc => (needed ? hov(1, '(', doc, ')') : doc);

function showBlock(env: Env, label: Label, args: readonly Doc[], atomic: boolean): Doc {
  if (!label) return hov(1, '(', commas(args), ')');
  if (!('kind' in label))
    return hov(
      2,
      '{',
      space,
      semicolons(label.map((name, i) => [fields.show(env, name), ' :=', space, args[i]])),
      space,
      '}',
    );
  if (label === coreName('::')) return parenthesized(atomic, [args[0], space, '::', space, args[1]]);
  return parenthesized(atomic && args.length > 0, hov(2, join([constructors.show(env, label), ...args], space)));
}

function showBinder(env: Env, pattern: Pattern, atomic: boolean): Doc {
  return pattern.kind === 'variable'
    ? pattern.name
    : showBlock(
        env,
        pattern.label,
        pattern.args.map((arg) => showBinder(env, arg, true)),
        atomic,
      );
}

export function showCode(env: Env, code: Code, atomic = false): Doc {
  const atom = (child: Code) => showCode(env, child, true);
  const phrase = (...parts: Doc[]) => parenthesized(atomic, hov(2, join(parts, space)));
  switch (code.kind) {
    case 'literal':
      return typeof code.value === 'string' ? quotedString(code.value) : String(code.value);
    case 'local':
      return code.id;
    case 'global':
      return values.show(env, code.name);
    case 'external':
      return phrase('@external', '"coq-core.plugins.ltac2"', quotedString(code.name));
    case 'block':
      return showBlock(env, code.label, code.args.map(atom), atomic);
    case 'fun':
      return phrase('fun', ...code.params.map((param) => showBinder(env, param, true)), '=>', showCode(env, code.body));
    case 'apply':
      return phrase(atom(code.fn), ...code.args.map(atom));
    case 'let': {
      const [{ pattern, value }] = code.bindings;
      if (code.bindings.length === 1 && pattern.kind === 'variable' && pattern.name === ANONYMOUS)
        return phrase([showCode(env, value, value.kind !== 'apply'), ';'], showCode(env, code.body));
      const bindings = code.bindings.map((b) =>
        hov(2, showBinder(env, b.pattern, true), ' :=', space, showCode(env, b.value)),
      );
      return phrase(
        code.recursive ? 'let rec' : 'let',
        join(bindings, [space, 'with ']),
        'in',
        showCode(env, code.body),
      );
    }
    case 'match': {
      const branches = code.branches.map((b) =>
        hov(4, '| ', showBinder(env, b.pattern, false), ' =>', space, showCode(env, b.value)),
      );
      return phrase('match', showCode(env, code.subject), 'with', ...branches, 'end');
    }
    case 'field': {
      const access = [atom(code.record), `.(${fields.show(env, code.name)})`];
      return code.assigned ? phrase(access, ':=', atom(code.assigned)) : access;
    }
    case 'quotation':
      return [`${code.tag}:(`, quotationPrinters.get(code.tag)?.(env, code.data as never) ?? '_', ')'];
  }
}
