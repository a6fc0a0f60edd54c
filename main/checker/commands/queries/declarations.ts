/** Prints the declarations of constants, variables and inductive types. */
import { brk, cut, hov, hv, join, newline, space, type Doc } from '../../base/doc';
import { ANONYMOUS, type Block, type Constant, type Ident, type Inductive, type Name } from '../../base/names';
import { EvarMap } from '../../elaborate/evar-map';
import { showGlobal } from '../../elaborate/show';
import { decomposeProdLets, renameDecl, type Context } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { opaqueBody } from '../../kernel/fields';
import { instantiate } from '../../kernel/substitution';
import { mkRel, type Term } from '../../kernel/term';
import { bindersDoc } from '../../print/binders';
import { detype } from '../../print/detype';
import { GlobPrinter } from '../../print/glob';
import { withDistinctNames } from '../../print/names';
import { nameBinder } from '../../print/notation-match';
import { printingFlags } from '../../print/options';
import { keyword } from '../../print/phrase';
import { printTerm, printType } from '../../print/terms';
import { parameterNames, parametersComment } from '../../print/universes';
import { recordOf } from '../../syntax/records';

/** `names` is null for a monomorphic declaration. */
export const instanceText = (names: readonly Name[] | null): string => (names ? `@{${names.join(' ')}}` : '');

export function constantDoc(env: Env, constant: Constant, given: readonly Name[] | null): Doc {
  const sigma = EvarMap.fromEnv(env);
  const { type, definition, universes } = env.constant(constant);
  const universeNames = parameterNames(universes, given);
  const name = showGlobal(env, constant) + instanceText(universes && universeNames);
  const typeDoc = printType(env, sigma, type, { universeNames });
  const comment = printingFlags.universes.get(env) ? parametersComment(sigma, universes, universeNames) : [];
  const body =
    definition.kind === 'defined' ? definition.body : definition.kind === 'opaque' ? opaqueBody(definition) : null;
  if (!body) return hov(0, '*** [ ', name, ' : ', cut, typeDoc, ' ]', comment);
  return hov(
    0,
    name,
    ' = ',
    cut,
    printTerm(env, sigma, body, { universeNames, typed: true }),
    newline,
    '     : ',
    typeDoc,
    comment,
  );
}

export function variableDoc(env: Env, id: Ident): Doc {
  const sigma = EvarMap.fromEnv(env);
  const { type, value } = env.variable(id);
  return ['*** [', id, value ? [' := ', printTerm(env, sigma, value)] : [], ' : ', printType(env, sigma, type), ']'];
}

/** Prints the parts of a block, under its parameters. */
class BlockPrinter {
  private readonly sigma: EvarMap;
  private readonly inner: Env;
  private readonly params: Context;

  constructor(
    private readonly env: Env,
    private readonly block: Block,
    private readonly universeNames: readonly Name[],
  ) {
    this.sigma = EvarMap.fromEnv(env);
    this.inner = withDistinctNames(env.pushContext(env.block(block).params), this.sigma);
    this.params = this.inner.relContext();
  }

  private type(env: Env, type: Term): Doc {
    return printType(env, this.sigma, type, { universeNames: this.universeNames });
  }

  /** What follows the parameters in a type, with their local definitions expanded. */
  private afterParams(type: Term): Term {
    const count = this.params.length;
    const values: Term[] = [];
    for (const [i, { value }] of this.params.entries())
      values.push(value ? instantiate(value, values) : mkRel(count - i));
    return instantiate(decomposeProdLets(type, count).body, values);
  }

  private heading(word: string, inductive: Inductive): Doc {
    const { env, params, universeNames } = this;
    const { name, type: arity } = env.inductive(inductive);
    const binders = params.map(({ binder, type, value }, i) => {
      const glob = (term: Term) => detype(env.pushContext(params.slice(0, i)), this.sigma, term, { universeNames });
      return nameBinder(binder.name, 'explicit', glob(type), value && glob(value));
    });
    const printer = new GlobPrinter(env);
    const parameters =
      binders.length > 0 ? [hov(0, bindersDoc(printer, printer.root, binders, { open: false })), space] : [];
    return [
      keyword(word),
      ' ',
      name,
      instanceText(env.block(this.block).universes && universeNames),
      brk(1, 4),
      parameters,
      ': ',
      this.type(this.inner, this.afterParams(arity)),
      ' :=',
    ];
  }

  private record(word: string, inductive: Inductive): Doc {
    const [{ name, args }] = this.env.inductive(inductive).constructors;
    const fields = recordOf(this.env, inductive)?.fields ?? [];
    let env = this.inner;
    const docs = args.map((decl, i) => {
      const field = fields[i]?.name ?? decl.binder.name;
      const doc = [
        field,
        decl.value ? [' := ', printTerm(env, this.sigma, decl.value)] : [' : ', this.type(env, decl.type)],
      ];
      env = env.push(field === ANONYMOUS ? decl : renameDecl(decl, field));
      return doc;
    });
    return hov(
      0,
      hov(0, this.heading(word, inductive), ' ', name),
      brk(1, 2),
      hv(2, '{ ', join(docs, [';', brk(2, 0)])),
      ' }',
    );
  }

  private inductive(word: string, inductive: Inductive): Doc {
    const constructors = this.env
      .inductive(inductive)
      .constructors.map(({ name, type }) => [name, ' : ', this.type(this.inner, this.afterParams(type))]);
    return [hov(0, this.heading(word, inductive)), brk(0, 2), hv(0, '  ', join(constructors, [space, '| ']))];
  }

  get doc(): Doc {
    const { finiteness, record, types, universes, variance } = this.env.block(this.block);
    const isRecord =
      finiteness === 'variant' && (record === 'primitive' || (record !== 'none' && !printingFlags.all.get(this.env)));
    const first =
      finiteness === 'variant'
        ? isRecord
          ? 'Record'
          : 'Variant'
        : finiteness === 'inductive'
          ? 'Inductive'
          : 'CoInductive';
    const docs = types.map((_, i) =>
      (isRecord ? this.record : this.inductive).call(this, i === 0 ? first : 'with', this.block.inductive(i)),
    );
    const comment = printingFlags.universes.get(this.env)
      ? parametersComment(this.sigma, universes, this.universeNames, variance)
      : [];
    return hov(0, join(docs, [newline, '  ']), '.', comment);
  }
}

export const blockDoc = (env: Env, block: Block, given: readonly Name[] | null): Doc =>
  new BlockPrinter(env, block, parameterNames(env.block(block).universes, given)).doc;

/** Paragraphs of lines, with a blank line between them. */
export const paragraphs = (...parts: readonly (readonly Doc[])[]): Doc =>
  join(
    parts.filter((lines) => lines.length > 0).map((lines) => join(lines, newline)),
    [newline, newline],
  );
