/** `Number Notation` and `String Notation`. */
import { userError } from '../../base/errors';
import type { GlobalRef } from '../../base/names';
import type { Env } from '../../kernel/env';
import { whnf } from '../../kernel/reduction';
import { argsOf, headOf, isGlobalTerm, mkRef, type Term } from '../../kernel/term';
import { qualidText, shortestGlobalName, termNames, type Qualid } from '../../state/nametab';
import { definePlugin } from '../../state/plugins';
import { findLibRef, isLibRef } from '../../state/registered';
import { declaredType } from '../argument-scopes';
import type { Literal } from '../expr';
import type { Glob } from '../glob';
import { bigNatural, ident, qualid } from '../grammar/basic';
import { defineCommand } from '../grammar/commands';
import { between, choice } from '../grammar/entry';
import { many1, oneOf, opt, rule } from '../grammar/parser';
import { implicitsOf, selectSignature } from '../implicits';
import { resolveGlobal } from '../references';
import { warnIfUndeclared } from './declare';
import { NUMBER_ENCODINGS, STRING_ENCODINGS, type Encoding } from './literal-codecs';
import { literalNotationObject, type Converter, type LiteralNotation, type Mapping } from './literals';
import { abbreviationNamed } from './tables';
import { defineWarning } from '../../state/warnings';
import { moduleLocality } from '../../state/command';
import type { Inductive } from '../../base/names';

interface WrittenMapping {
  readonly from: Qualid;
  readonly to: Qualid;
  readonly skipsImplicits: boolean;
}

interface Option {
  readonly threshold?: LiteralNotation['threshold'];
  readonly via?: { readonly type: Qualid; readonly mappings: readonly WrittenMapping[] };
}

const mapping = choice<WrittenMapping>(
  rule([qualid, '=>', qualid], (from, to) => ({ from, to, skipsImplicits: false })),
  rule(['[', qualid, ']', '=>', qualid], (from, to) => ({ from, to, skipsImplicits: true })),
);

const option = choice<Option>(
  rule([oneOf('warning', 'abstract'), 'after', bigNatural], (action, value) => ({ threshold: { action, value } })),
  rule(['via', qualid, 'mapping', '[', many1(mapping, ','), ']'], (type, mappings) => ({ via: { type, mappings } })),
);

function headGlobal(env: Env, type: Term): GlobalRef | null {
  const head = headOf(whnf(env, type));
  return isGlobalTerm(head) ? head.ref : null;
}

function encodingOf(env: Env, kind: Literal['kind'], type: Term): Encoding | undefined {
  const ref = headGlobal(env, type);
  const encoding = (kind === 'Number' ? NUMBER_ENCODINGS : STRING_ENCODINGS).find(
    (key) => ref && isLibRef(env, key, ref),
  );
  return encoding !== 'core.list.type' || encodingOf(env, kind, argsOf(whnf(env, type))[0]) === 'core.byte.type'
    ? encoding
    : undefined;
}

/** The domain of a function, and its result without `option`. */
function signatureOf(env: Env, ref: GlobalRef): { domain: Term; inner: Env; result: Term; partial: boolean } | null {
  const type = whnf(env, declaredType(env, ref));
  if (type.kind !== 'Prod') return null;
  const inner = env.pushAssumption(type.binder, type.type);
  const [result, head] = [whnf(inner, type.body), headGlobal(inner, type.body)];
  const partial = head !== null && isLibRef(env, 'core.option.type', head);
  return { domain: type.type, inner, result: partial ? argsOf(result)[0] : result, partial };
}

function resolveMapping(env: Env, { from, to, skipsImplicits }: WrittenMapping): Mapping {
  const constructor = resolveGlobal(env, to);
  if (constructor.kind !== 'Constructor') userError(`${qualidText(to)} is not a constructor.`, to.loc);
  const ref = resolveGlobal(env, from);
  const skipped = skipsImplicits ? selectSignature(implicitsOf(env, ref), 0).map(Boolean) : [];
  return { from: ref, to: constructor, skipped };
}

/** Each constructor of the intermediate types stands for exactly one global. */
function checkMappings(env: Env, mappings: readonly Mapping[], via: readonly Inductive[]): void {
  const show = (ref: GlobalRef) => qualidText(shortestGlobalName(env, ref));
  for (const { from, to } of mappings) {
    const first = mappings.find((other) => other.to.canon === to.canon);
    if (mappings.filter((other) => other.to.canon === to.canon).length > 1)
      userError(`${show(to)} was already mapped to ${show(first?.from ?? from)} and cannot be remapped.`);
  }
  for (const type of [...via, ...mappings.map(({ to }) => to.inductive)]) {
    env.inductive(type).constructors.forEach((_, index) => {
      const sibling = type.construct(index);
      if (!mappings.some((other) => other.to.canon === sibling.canon))
        userError(`Missing mapping for constructor ${show(sibling)}.`);
    });
  }
}

function resolveType(
  env: Env,
  name: Qualid,
): { ref: GlobalRef; type: LiteralNotation['type']; params: readonly Glob[] } {
  const written = resolveGlobal(env, name, { head: true });
  const ref = (written.kind === 'Constant' && !env.universesOf(written) && headGlobal(env, mkRef(written))) || written;
  const target = termNames.locate(env, name);
  const body = target?.kind === 'KernelName' ? abbreviationNamed(env, target).body : null;
  if (ref.kind === 'Inductive')
    return { ref, type: ref, params: body?.kind === 'App' ? body.args.slice(0, env.block(ref.block).paramCount) : [] };
  if (isLibRef(env, 'num.int63.type', ref)) return { ref, type: 'Int', params: [] };
  if (isLibRef(env, 'num.float.type', ref)) return { ref, type: 'Float', params: [] };
  return userError(`${qualidText(name)} is not an inductive type.`, name.loc);
}

const abstractHasNoEffect = defineWarning('abstract-large-number-no-op', 'numbers');

definePlugin({ name: 'number_string_notation' });

for (const kind of ['Number', 'String'] as const)
  defineCommand(
    [kind, 'Notation', qualid, qualid, qualid, opt(between('(', many1(option, ','), ')')), ':', ident],
    (typeName, parserName, printerName, options, scope) => (session, attributes) => {
      const { env } = session;
      const { via, threshold = null } = (options ?? []).reduce<Option>((all, one) => ({ ...all, ...one }), {});
      if (via && threshold?.action === 'abstract') userError("'via' and 'abstract' cannot be used together.");
      const { ref, type, params } = resolveType(env, via?.type ?? typeName);
      const wrap =
        typeof type === 'string'
          ? findLibRef(env, type === 'Int' ? 'num.int63.wrap_int' : 'num.float.wrap_float')
          : undefined;
      const wrapper = wrap?.kind === 'Constructor' ? wrap : null;
      const [shown, usual] = [qualidText(via?.type ?? typeName), kind === 'Number' ? 'Number.int' : 'Byte.byte'];
      const hint =
        kind === 'Number'
          ? 'Instead of Number.int, the types Number.uint or Z or PrimInt63.pos_neg_int63 or PrimFloat.float or Number.number could be used (you may need to require BinNums or Number or PrimInt63 or PrimFloat first).'
          : 'Instead of Byte.byte, the type list Byte.byte could be used.';
      const converter = (name: Qualid, parses: boolean): Converter => {
        const fn = resolveGlobal(env, name);
        const signature = signatureOf(env, fn);
        const encoding =
          signature &&
          (parses ? encodingOf(env, kind, signature.domain) : encodingOf(signature.inner, kind, signature.result));
        const own =
          signature && (parses ? headGlobal(signature.inner, signature.result) : headGlobal(env, signature.domain));
        if (encoding && own?.canon === ((!parses && wrapper?.inductive) || ref).canon)
          return { ref: fn, encoding, partial: signature.partial };
        const [from, to] = parses ? [usual, shown] : [shown, usual];
        return userError(`${qualidText(name)} should go from ${from} to ${to} or (option ${to}).\n${hint}`);
      };
      const [parser, printer] = [converter(parserName, true), converter(printerName, false)];
      const mappings = via?.mappings.map((written) => resolveMapping(env, written)) ?? [];
      checkMappings(env, mappings, via && typeof type !== 'string' ? [type] : []);
      if (threshold?.action === 'abstract' && parser.partial)
        abstractHasNoEffect(
          session,
          `The 'abstract after' directive has no effect when the parsing function (${qualidText(parserName)}) targets an option type.`,
        );
      warnIfUndeclared(session, scope);
      const local = moduleLocality(session, attributes);
      session.add(literalNotationObject, {
        kind,
        scope,
        typeName: qualidText(typeName),
        type,
        params,
        parser,
        printer,
        wrapper,
        mappings,
        threshold,
        local,
      });
    },
  );
