/** The end of a section: its declarations are generalised over the variables and universes that they use. */
import { tabulate } from '../base/arrays';
import type { Block, Constant, GlobalRef, Ident, Inductive, Name } from '../base/names';
import { Opaque } from '../base/opaque';
import {
  abstractNamedContext,
  composeNamedLambda,
  composeProd,
  mapContext,
  mapDecl,
  type Context,
  type NamedDecl,
} from './context';
import type { BlockBody, ConstantBody, ConstantDefinition } from './declarations';
import type { Env } from './env';
import { opaqueBody } from './fields';
import { NO_SUBSTITUTION } from './module-substitution';
import { boundLevel, mapSortLevels, type Instance, type Level } from './sorts';
import { abstractVars, mapLevels, replaceVars } from './substitution';
import { mkApp, mkCase, mkProj, mkRef, mkVar, type Term } from './term';
import { mapTerm } from './traversal';
import { levelAbstraction, mapConstraints, type AbstractUniverses, type Constraint } from './universes';
import { inferVariance } from './variance';

/** The polymorphic universes of a section. */
export interface SectionUniverses {
  readonly levels: Instance;
  readonly names: readonly Name[];
  readonly constraints: readonly Constraint[];
}

export const NO_SECTION_UNIVERSES: SectionUniverses = { levels: [], names: [], constraints: [] };

interface Generalisation {
  readonly variables: readonly NamedDecl[];
  readonly args: readonly Term[];
  readonly levels: Instance;
}

const UNCHANGED: Generalisation = { variables: [], args: [], levels: [] };

/** Generalises the declarations of one section in order, and afterwards tells what it did. */
export class Discharge {
  private readonly generalised = new Map<Constant | Block, Generalisation>();
  private readonly localIds: ReadonlySet<Ident>;
  private changesTerms = false;

  constructor(private readonly locals: readonly NamedDecl[]) {
    this.localIds = new Set(locals.map(({ id }) => id));
  }

  /** Whether the reference is one of the variables that disappear. */
  isLocal(ref: GlobalRef): boolean {
    return ref.kind === 'Variable' && this.localIds.has(ref.id);
  }

  private of(ref: GlobalRef): Generalisation {
    if (ref.kind === 'Variable') return UNCHANGED;
    return (
      this.generalised.get(
        ref.kind === 'Constant' ? ref : ref.kind === 'Inductive' ? ref.block : ref.inductive.block,
      ) ?? UNCHANGED
    );
  }

  /** The variables over which the global was generalised, outermost first. Those with a value are no arguments. */
  variables(ref: GlobalRef): readonly NamedDecl[] {
    return this.of(ref).variables;
  }

  /** The section's universes that now come first in the global's instances. */
  levels(ref: GlobalRef): Instance {
    return this.of(ref).levels;
  }

  /** Applies each generalised global to its variables, which remain `Var`s. */
  term(term: Term): Term {
    const extraParams = (inductive: Inductive) => this.of(inductive).args.length;
    const visit = (subterm: Term): Term => {
      switch (subterm.kind) {
        case 'Const':
        case 'Ind':
        case 'Construct': {
          const { args, levels } = this.of(subterm.ref);
          return mkApp(levels.length > 0 ? mkRef(subterm.ref, [...levels, ...subterm.instance]) : subterm, args);
        }
        case 'Case': {
          const { info, motive, scrutinee, branches } = subterm;
          const extra = extraParams(info.inductive);
          if (extra === 0) return mapTerm(subterm, visit);
          return mkCase(
            { ...info, paramCount: info.paramCount + extra },
            visit(motive),
            visit(scrutinee),
            branches.map(visit),
          );
        }
        case 'Proj': {
          const { inductive, paramCount, index, label } = subterm.projection;
          return mkProj(
            inductive.projection(paramCount + extraParams(inductive), index, label),
            subterm.unfolded,
            visit(subterm.record),
          );
        }
        default:
          return mapTerm(subterm, visit);
      }
    };
    return this.changesTerms ? visit(term) : term;
  }

  private begin(ref: Constant | Block, declaration: ConstantBody | BlockBody, section: SectionUniverses) {
    const variables = this.locals.filter(({ id }) => declaration.sectionVariables.includes(id));
    const assumed = variables.filter(({ value }) => !value);
    const assumedIds = assumed.map(({ id }) => id);
    const { levels, names, constraints } = declaration.universes ? section : NO_SECTION_UNIVERSES;
    this.generalised.set(ref, {
      variables,
      levels,
      args: assumedIds.map(mkVar),
    });
    this.changesTerms ||= variables.length > 0 || levels.length > 0;
    const abstractLevel = levelAbstraction(levels);
    const level = (old: Level) => (old.origin === 'bound' ? boundLevel(old.index + levels.length) : abstractLevel(old));
    const expand = (term: Term) => (levels.length > 0 ? mapLevels(this.term(term), level) : this.term(term));
    // Local definitions stay as lets in bodies, but are substituted in types.
    const values = new Map<Ident, Term>();
    const withoutLets = (term: Term) => (values.size > 0 ? replaceVars(values, expand(term)) : expand(term));
    for (const { id, value } of variables) if (value) values.set(id, withoutLets(value));
    const own = declaration.universes;
    const universes: AbstractUniverses | null = own && {
      names: [...names, ...own.names],
      constraints: mapConstraints([...constraints, ...own.constraints], level),
    };
    return {
      level,
      context: abstractNamedContext(assumed.map((decl) => mapDecl(decl, withoutLets))),
      /** For a type under `depth` binders, which all come after the new ones. */
      open: (term: Term, depth = 0) => abstractVars(assumedIds, withoutLets(term), depth),
      closeBody: (term: Term) =>
        composeNamedLambda(
          variables.map((decl) => mapDecl(decl, expand)),
          expand(term),
        ),
      common: { universes, sectionVariables: declaration.sectionVariables.filter((id) => !this.localIds.has(id)) },
    };
  }

  /** `section` holds the section's universes as they were when the constant was declared. */
  constant(ref: Constant, body: ConstantBody, section: SectionUniverses): ConstantBody {
    const { context, open, closeBody, common } = this.begin(ref, body, section);
    const old = body.definition;
    let definition: ConstantDefinition = old;
    if (old.kind === 'defined') definition = { kind: 'defined', body: closeBody(old.body) };
    if (old.kind === 'opaque')
      definition = {
        kind: 'opaque',
        proof: Opaque.uncached(() => closeBody(opaqueBody(old))),
        pending: NO_SUBSTITUTION,
      };
    return { ...body, ...common, type: composeProd(context, open(body.type)), definition };
  }

  /** `env` must hold the declarations generalised so far. */
  block(env: Env, ref: Block, body: BlockBody, section: SectionUniverses): BlockBody {
    const { context, open, common, level } = this.begin(ref, body, section);
    const extra = context.length;
    const paramDepth = body.params.length;
    const underParams = (decls: Context) => mapContext(decls, (term, depth) => open(term, paramDepth + depth));
    const types = body.types.map((type) => ({
      ...type,
      type: composeProd(context, open(type.type)),
      indices: underParams(type.indices),
      sort: mapSortLevels(type.sort, level),
      constructors: type.constructors.map((constructor) => ({
        ...constructor,
        type: composeProd(context, open(constructor.type)),
        args: underParams(constructor.args),
        indices: constructor.indices.map((index) => open(index, paramDepth + constructor.args.length)),
      })),
      projections:
        type.projections?.map((projection) => ({ ...projection, type: open(projection.type, paramDepth + 1) })) ?? null,
    }));
    const block: BlockBody = {
      ...body,
      ...common,
      params: [...context, ...mapContext(body.params, open)],
      paramCount: body.paramCount + extra,
      uniformParamCount: body.uniformParamCount + extra,
      types,
      template: body.template && {
        ...body.template,
        levels: [...tabulate(extra, () => null), ...body.template.levels],
      },
    };
    if (!body.variance) return block;
    return {
      ...block,
      variance: [...inferVariance(env, ref, block).slice(0, section.levels.length), ...body.variance],
    };
  }
}
