/** Finding the few clauses that a goal may match among many. */
import { deref } from './reduce';
import { keyOfTemplate, keyOfTerm, Shape, type Clause, type Key, type Template } from './template';
import { Kind, type Term } from './term';
import { AS, UVAR } from './unify';

/** A quick test on the heads of the arguments, which spares most failed unifications and most choice points. */
export function mayMatch({ keys }: Clause, args: readonly Term[], inputs: readonly boolean[]): boolean {
  if (keys.length !== args.length) return false;
  for (let i = 0; i < keys.length; i++) {
    const wanted = keys[i];
    if (wanted === undefined) continue;
    const arg = args[i];
    const key = keyOfTerm(arg);
    if (
      key !== undefined
        ? key !== wanted
        : arg.kind === Kind.Variable && i < inputs.length && inputs[i] && wanted !== UVAR
    )
      return false;
  }
  return true;
}

/** A place in a goal: an argument, an argument of that, and so on. */
type Path = readonly number[];

/** So few clauses are faster to scan. */
const FEW_CLAUSES = 6;
const LONGEST_PATH = 16;

function subtermAt(args: readonly Term[], path: Path, from = 0): Term | null {
  for (let i = from; path[i] < args.length; i++) {
    const term = deref(args[path[i]]);
    if (i === path.length - 1) return term;
    if (term.kind !== Kind.App) break;
    args = term.args;
  }
  return null;
}

/** The key that a clause asks for at the path, and how many arguments it has there. */
function patternAt(args: readonly Template[], path: Path, from = 0): readonly [Key, number] {
  let part = args[path[from]] as Template | undefined;
  while (part?.shape === Shape.App && part.term === AS) part = part.args[0];
  const isLast = from === path.length - 1;
  if (part?.shape === Shape.Fixed) {
    const whole = deref(part.term!);
    const term = isLast ? whole : whole.kind === Kind.App ? subtermAt(whole.args, path, from + 1) : null;
    return term ? [keyOfTerm(term), term.kind === Kind.App ? term.args.length : 0] : [undefined, 0];
  }
  if (part?.shape !== Shape.App) return [undefined, 0];
  if (part.term === UVAR) return [isLast ? UVAR : undefined, 0];
  return isLast ? [keyOfTemplate(part), part.args.length] : patternAt(part.args, path, from + 1);
}

interface Bucket {
  /** Among the clauses of the node that is split. */
  readonly positions: number[];
  arity: number;
  node: ClauseIndex | null;
}

interface Split {
  /** Under `undefined`, the clauses that take anything there. */
  readonly buckets: ReadonlyMap<Key, Bucket>;
}

/** A discrimination tree that grows only where goals lead it, so it follows whichever arguments they supply. */
export class ClauseIndex {
  private readonly splits: (Split | undefined)[] = [];

  /** `paths` are the places that have not been looked at, nearest to the root first. */
  private constructor(
    private readonly clauses: readonly Clause[],
    private readonly paths: readonly Path[],
  ) {}

  static of(clauses: readonly Clause[]): ClauseIndex {
    return new ClauseIndex(
      clauses,
      below(
        [],
        clauses.reduce((most, { args }) => Math.max(most, args.length), 0),
      ),
    );
  }

  /** At least the clauses that may match, in order. */
  select(args: readonly Term[]): readonly Clause[] {
    const { clauses, paths } = this;
    if (clauses.length <= FEW_CLAUSES) return clauses;
    for (let i = 0; i < paths.length; i++) {
      const term = subtermAt(args, paths[i]);
      const key = term === null ? undefined : keyOfTerm(term);
      if (key === undefined) continue;
      const { buckets } = (this.splits[i] ??= this.split(paths[i]));
      if (buckets.size === 1) continue;
      const others = buckets.get(undefined)!;
      const bucket = buckets.get(key) ?? others;
      bucket.node ??= new ClauseIndex(
        [...bucket.positions, ...(bucket === others ? [] : others.positions)]
          .sort((a, b) => a - b)
          .map((at) => clauses[at]),
        [...paths.filter((_, other) => other !== i), ...(bucket === others ? [] : below(paths[i], bucket.arity))],
      );
      return bucket.node.select(args);
    }
    return clauses;
  }

  private split(path: Path): Split {
    const buckets = new Map<Key, Bucket>([[undefined, { positions: [], arity: 0, node: null }]]);
    this.clauses.forEach(({ args }, position) => {
      const [key, arity] = patternAt(args, path);
      let bucket = buckets.get(key);
      if (!bucket) buckets.set(key, (bucket = { positions: [], arity, node: null }));
      bucket.positions.push(position);
      bucket.arity = Math.max(bucket.arity, arity);
    });
    return { buckets };
  }
}

const below = (path: Path, arity: number): Path[] =>
  Array.from({ length: path.length < LONGEST_PATH ? arity : 0 }, (_, i) => [...path, i]);
