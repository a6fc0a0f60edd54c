/** Follows a run of Elpi inside Coq, for the debugger or for `Elpi Trace`, showing Coq's terms in Coq's notation. */
import { StepTracer } from '../../../elpi/debug/tracer';
import { showTerm as showRaw } from '../../../elpi/runtime/print';
import { listItems, openLambda } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import type { Tracer } from '../../../elpi/runtime/trace';
import { debugging, type DebugListener } from '../../base/debugging';
import { layout } from '../../base/layout';
import { debug } from '../../base/messages';
import { ANONYMOUS, type Name } from '../../base/names';
import { showTerm } from '../../elaborate/show';
import { PROP, SPROP, type Sort } from '../../kernel/sorts';
import { binderOf, mkApp, mkLambda, mkLetIn, mkProd, mkRef, mkRel, mkSort, mkVar, type Term } from '../../kernel/term';
import { grefOf, naming, parts } from './data';
import type { World } from './world';

interface TraceFilter {
  readonly from: number;
  readonly to: number;
  readonly filters: readonly string[];
}

const QUOTATION: E.DataType<string> = { name: 'quotation', show: (text) => `{{ ${text} }}` };
const WIDE = 100_000;

const payload = <T>(term: E.Term | undefined): T | null => (term?.kind === E.Kind.Data ? (term.value as T) : null);
const nameIn = (term: E.Term): Name => payload<{ readonly id: Name }>(term)?.id ?? ANONYMOUS;

/** Unlike reading a term back, this accepts any, types nothing, and changes nothing. */
class Quoter {
  /** What `decl` and `def` call Elpi's names. */
  private readonly hypotheses = new Map<E.Term, Name>();

  constructor(
    private readonly world: World,
    assumed: readonly E.Term[],
  ) {
    for (const [tag, subject, name] of assumed.map(parts))
      if ((tag === 'decl' || tag === 'def') && name && nameIn(name) !== ANONYMOUS)
        this.hypotheses.set(subject, nameIn(name));
  }

  /** The term, with each of Coq's terms inside it as a quotation. */
  quoting(term: E.Term): E.Term {
    if (term.kind === E.Kind.Lambda) return E.mkLambda(term.level, this.quoting(E.bodyOf(term)));
    if (term.kind !== E.Kind.App) return term;
    const read = this.read(term, []);
    if (!read)
      return E.mkApp(
        term.head,
        term.args.map((arg) => this.quoting(arg)),
      );
    const { session, sigma } = this.world;
    return E.mkData(QUOTATION, layout(showTerm(session.env, sigma, read), WIDE));
  }

  /** `bound` has the names that Coq's binders around it stand for, innermost first. */
  private read(term: E.Term, bound: readonly E.Term[]): Term | null {
    const [tag, first, second, third, fourth] = parts(term);
    const part = (inner: E.Term, scope = bound): Term => {
      if (scope.includes(inner)) return mkRel(scope.indexOf(inner) + 1);
      const known = this.hypotheses.get(inner);
      if (known) return mkVar(known);
      const text = () => showRaw(this.quoting(inner));
      return this.read(inner, scope) ?? mkVar(inner.kind === E.Kind.App ? `lp:(${text()})` : `lp:${text()}`);
    };
    const under = (body: E.Term): Term => {
      if (body.kind !== E.Kind.Lambda) return part(body);
      return part(openLambda(body, body.level), [E.mkName(body.level), ...bound]);
    };
    if ((tag === 'global' || tag === 'pglobal') && first) {
      const [kind, ref] = parts(first);
      return ['const', 'indt', 'indc'].includes(kind) && payload(ref) ? mkRef(grefOf(first), []) : null;
    }
    if (tag === 'sort' && first) {
      const [kind, universe] = parts(first);
      const sort = kind === 'prop' ? PROP : kind === 'sprop' ? SPROP : payload<Sort>(universe);
      return sort && mkSort(sort);
    }
    const items = tag === 'app' && first && !second ? listItems(first) : null;
    if (items?.length)
      return mkApp(
        part(items[0]),
        items.slice(1).map((item) => part(item)),
      );
    if ((tag === 'fun' || tag === 'prod') && third)
      return (tag === 'fun' ? mkLambda : mkProd)(binderOf(nameIn(first)), part(second), under(third));
    return tag === 'let' && fourth ? mkLetIn(binderOf(nameIn(first)), part(third), part(second), under(fourth)) : null;
  }
}

/** Without a debugger, the steps that are asked for become messages. */
const printing: DebugListener = {
  step({ isListed, kind, text }) {
    if (isListed) debug([kind === 'call' ? '' : '  ', typeof text === 'function' ? text() : text]);
  },
  returned() {},
};

/** Null if nobody follows the run. */
export function debuggingTracer(world: World, trace: TraceFilter | null): Tracer | null {
  if (trace) debugging.attach('listen');
  if (!trace && !debugging.listener) return null;
  const patterns = trace?.filters.map((filter) => new RegExp(`^(?:${filter})`)) ?? [];
  const names = { ...naming };
  return new StepTracer(world.machine, debugging.listener ?? printing, {
    lists: (predicate, count) =>
      trace !== null &&
      trace.from <= count &&
      count <= trace.to &&
      (patterns.length === 0 || patterns.some((pattern) => pattern.test(predicate))),
    show(term, assumed, raw) {
      // A step may be shown after its run has ended.
      const outer = { ...naming };
      Object.assign(naming, names);
      try {
        return showRaw(raw ? term : new Quoter(world, assumed).quoting(term));
      } finally {
        Object.assign(naming, outer);
      }
    },
  });
}
