/** What a document has come to, as the editor colours and underlines it. */
import type { Diagnostic, Progress, Region, RegionStatus } from '../../preload/protocol';
import { describeFailure, inSession, layout, type Failure } from '../checker';
import type { Doc } from '../checker/base/doc';
import type { Loc } from '../checker/base/loc';
import { checkFileCanEnd } from '../checker/commands/modules/scopes';
import { openProofs } from '../checker/commands/proof-state';
import { constantOfField, labelOfField, opaqueBody } from '../checker/kernel/fields';
import type { Term } from '../checker/kernel/term';
import { iterTerm } from '../checker/kernel/traversal';
import { inModuleType } from '../checker/state/objects';
import type { CheckedDocument, Entry, ProofSpan } from './document';
import type { Outcome } from './outcomes';

function memoised<T>(compute: (outcome: Outcome) => T): (outcome: Outcome) => T {
  const known = new WeakMap<Outcome, T>();
  return (outcome) => {
    if (!known.has(outcome)) known.set(outcome, compute(outcome));
    return known.get(outcome)!;
  };
}

/** The fields that the sentence itself declares, rather than copies from a module. */
const ownFields = ({ before, after }: Outcome) =>
  after.safe
    .additionsSince(before.safe)
    .fields.flatMap((field) =>
      (field.kind === 'constant' || field.kind === 'block') && field.pending.length === 0 ? [field] : [],
    );

const assumesSomething = memoised((outcome) => {
  const [before, after] = [outcome.before, outcome.after].map((state) => openProofs.get(state)?.head.proof);
  if (before && after && before !== after && after.givenUp.length > before.givenUp.length) return true;
  return (
    !inModuleType(outcome.after) &&
    ownFields(outcome).some(
      (field) => field.kind === 'constant' && constantOfField(field).definition.kind === 'undefined',
    )
  );
});

/** The last parts of the names that a sentence declares, and of those that its declarations use. */
const namesOf = memoised((outcome) => {
  const uses = new Set<string>();
  const seen = new Set<Term>();
  const visit = (term: Term): void => {
    if (term.kind === 'Var') uses.add(term.id);
    else if (term.kind === 'Const') uses.add(term.ref.name.label);
    else if (term.kind === 'Ind' || term.kind === 'Construct')
      uses.add((term.kind === 'Ind' ? term.ref : term.ref.inductive).block.name.label);
    else if (seen.size < seen.add(term).size) iterTerm(term, visit);
  };
  const fields = ownFields(outcome);
  for (const field of fields) {
    if (field.kind === 'block')
      for (const type of field.source.force().types) for (const part of [type, ...type.constructors]) visit(part.type);
    else {
      const { type, definition } = constantOfField(field);
      visit(type);
      if (definition.kind === 'defined' || definition.kind === 'opaque')
        visit(definition.kind === 'defined' ? definition.body : opaqueBody(definition));
    }
  }
  const variables = outcome.after.safe.env.named.decls.slice(outcome.before.safe.env.named.length);
  for (const { type, value } of variables) for (const term of value ? [type, value] : [type]) visit(term);
  return { declares: [...fields.map(labelOfField), ...variables.map(({ id }) => id)], uses };
});

/**
 * The entries and proofs that rest on a failed proof. Names are compared by their last part, which functors and aliases
 * keep: so this may suspect too much, but misses nothing.
 */
function findTainted(entries: readonly Entry[]): Set<Entry | ProofSpan> {
  const isBroken = ({ kind, proof }: Entry) => kind === 'abandoned' && proof !== null;
  const first = entries.findIndex(isBroken);
  const tainted = new Set<Entry | ProofSpan>();
  if (first < 0) return tainted;
  const broken = new Set(entries.filter(isBroken).map(({ proof }) => proof!.name));
  const declaring = entries
    .map((entry, position) => ({ entry, position, ...namesOf(entry.outcome) }))
    .filter(({ declares }) => declares.length > 0);
  for (let known = -1; known < broken.size;) {
    known = broken.size;
    for (const { entry, position, declares, uses } of declaring) {
      if (![...uses].some((name) => broken.has(name))) continue;
      for (const name of declares) broken.add(name);
      if (position > first) tainted.add(entry.proof ?? entry);
    }
  }
  return tainted;
}

const LONGEST_MESSAGE = 4000;

function diagnostic(severity: Diagnostic['severity'], { doc, loc }: { doc: Doc; loc: Loc }): Diagnostic {
  const text = layout(doc);
  return {
    from: loc.start,
    to: loc.end,
    severity,
    message: text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text,
  };
}

const ownDiagnostics = memoised(({ messages, failure }) => [
  ...messages.filter(({ level }) => level === 'warning').map((message) => diagnostic('warning', message)),
  ...(failure ? [diagnostic('error', failure)] : []),
]);

/** One that starts before its sentence points into code that an earlier sentence holds. */
const diagnosticsOf = (document: CheckedDocument, { outcome, from }: Entry): Diagnostic[] =>
  ownDiagnostics(outcome).map((own) => ({
    ...own,
    ...(own.from < 0
      ? document.presentPlace({ start: own.from + outcome.ranAt, end: own.to + outcome.ranAt })
      : { from: own.from + from, to: own.to + from }),
  }));

/** Why the file could not end after its last sentence. */
function unfinished({ state, frontier }: CheckedDocument): Failure | null {
  try {
    inSession(state!, checkFileCanEnd);
    return null;
  } catch (thrown) {
    return describeFailure(thrown, { start: Math.max(0, frontier - 1), end: frontier });
  }
}

export type DocumentProgress = Omit<Progress, 'version' | 'compiling' | 'stale'>;

export function progressOf(document: CheckedDocument): DocumentProgress {
  const { entries, blocked, running, next, text, hasWork, frontier, startFailure, executed } = document;
  const tainted = findTainted(entries);
  const statusOf = (entry: Entry): RegionStatus => {
    if (entry.kind !== 'sentence') return entry.kind === 'deferred' ? 'pending' : 'abandoned';
    if (entry.outcome.failure) return 'failed';
    return tainted.has(entry.proof ?? entry) ? 'tainted' : assumesSomething(entry.outcome) ? 'assumed' : 'checked';
  };
  const regions: Region[] = [];
  const colour = (from: number, to: number, status: RegionStatus): void => {
    if (from < to) regions.push({ from: regions.at(-1)?.status === status ? regions.pop()!.from : from, to, status });
  };
  for (const entry of entries) colour(entry.from, entry.to, statusOf(entry));
  const runningEnd = running && !document.shouldStop ? next + running.source.length : next;
  colour(next, runningEnd, 'running');
  if (hasWork && !document.isContinuous) colour(runningEnd, Math.min(document.target, text.length), 'pending');

  const diagnostics = [...entries, ...(blocked ? [blocked] : [])].flatMap((entry) => diagnosticsOf(document, entry));
  if (startFailure) diagnostics.push(diagnostic('error', startFailure));
  const stoppedAt = blocked || startFailure ? diagnostics.at(-1)! : null;
  const isAtEnd = document.initial !== null && !hasWork && next >= text.length;
  const open = isAtEnd ? unfinished(document) : null;
  // Whoever steps is usually still writing, and needs no reminder.
  if (open && document.isContinuous) diagnostics.push(diagnostic('warning', open));
  const complete = isAtEnd && !open && entries.every(({ kind, outcome }) => kind === 'sentence' && !outcome.failure);
  return { regions, diagnostics, frontier, advancing: hasWork, busy: hasWork, complete, stoppedAt, executed };
}
