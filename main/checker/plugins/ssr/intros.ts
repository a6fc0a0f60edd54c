/** What follows `=>`. Hypotheses are cleared, and those of `+` put back, only at the end of the whole list. */
import { plural } from '../../base/doc';
import { CoqError, attempt, userError, withLoc } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { classHooks } from '../../elaborate/pretype/options';

import { abstractTerm, mentionsVar, dependsOnRel } from '../../elaborate/terms';
import { ALL_BUT_ZETA, whnfWith } from '../../elaborate/whnf';
import { composeNamedProd, composeProd, decomposeProdLets, renameDecl } from '../../kernel/context';
import { mkApp, mkVar, type Term } from '../../kernel/term';
import { forGoals, goalList, type Goal, type Goals, type Step } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { isIdentifier } from '../../syntax/lexer';
import type { IntroPattern } from '../../tactics/arguments';
import { reduceWith } from '../../tactics/convert';
import { assumptionsOf } from '../../tactics/generalize';
import { rename } from '../../tactics/hypotheses';
import { evaluateIdent } from '../ltac/coerce';
import type { Frame } from '../ltac/values';
import { declareAbstract } from './abstract';
import { simplSafely, clearPresent, closeSelected, introduceHidden, introduceNamed, withTop } from './discharge';
import { caseOfTerm, inject, isEquation, type Eliminated } from './eliminate';
import { evaluateSelection } from './patterns';
import { rewriteWith } from './rewrite';
import type { BlockName, Intro, Simplification, SsrTerm } from './syntax';
import {
  generalizeChecked,
  clearableName,
  evaluationIn,
  hiddenName,
  hypothesisNames,
  openGlob,
  productOver,
  requireTactic,
} from './terms';
import { applyView, globOfView, tacticOfView } from './views';
import { traceTactic } from './settings';

export interface Branch {
  readonly goal: Goal;
  readonly doomed: readonly Ident[];
  readonly temporaries: readonly { readonly id: Ident; readonly name: Name }[];
  /** The names of the arguments that the last elimination left, for `[^ x]`. */
  readonly seed: readonly Name[] | null;
}

/** Besides what the user can write, a step of another tactic may go among the items. */
export type Item = Intro | { readonly kind: 'step'; readonly step: Step; readonly loc?: Loc };

export function branchesOf(goals: Goals, seeds: readonly (readonly Name[])[] = []): Branch[] {
  const list = goalList(goals);
  return list.map((goal, i) => ({
    goal,
    doomed: [],
    temporaries: [],
    seed: seeds[i - list.length + seeds.length] ?? null,
  }));
}

function forBranches(
  branches: readonly Branch[],
  step: (branch: Branch, index: number) => readonly Branch[],
): Branch[] {
  return branches.flatMap((branch, index) => {
    const goal = branch.goal.current;
    return goal ? step({ ...branch, goal }, index) : [];
  });
}

const continuing = (branch: Branch, goals: Goals): Branch[] => goalList(goals).map((goal) => ({ ...branch, goal }));
const dooming = (branch: Branch, ids: readonly Ident[]): Branch => ({ ...branch, doomed: [...branch.doomed, ...ids] });

const runDone = (goal: Goal, number: number | true = true): Goal[] | CoqError =>
  goal.tryRun(requireTactic(goal.env, number === true ? 'done' : `ssrdone${number}`));

/** `/=`, `//` and `//=`. */
export function simplify(start: Goal, { simpl: how, done }: Simplification): Goals {
  const simplified: Goals =
    how === false
      ? start
      : how === true
        ? reduceWith(start, simplSafely)
        : start.run(requireTactic(start.env, `ssrsimpl${how}`));
  return done === false
    ? simplified
    : forGoals(simplified, (goal) => {
        const left = runDone(goal, done);
        return left instanceof CoqError ? goal : left;
      });
}

/** Introduces under a name, which a hypothesis that is about to be cleared gives up. */
function introduceAs(branch: Branch, id: Ident): Branch {
  if (!branch.doomed.includes(id) || !branch.goal.context.has(id))
    return { ...branch, doomed: branch.doomed.filter((other) => other !== id), goal: introduceNamed(branch.goal, id) };
  const hidden = hiddenName(id, branch.goal.context);
  return {
    ...branch,
    doomed: branch.doomed.map((other) => (other === id ? hidden : other)),
    goal: introduceNamed(rename(branch.goal, [[id, hidden]]), id),
  };
}

/** The items that a Ltac variable bound to one of Coq's patterns stands for. */
function introOfPattern(pattern: IntroPattern): Intro {
  if (pattern.kind === 'name') return { kind: 'name', id: pattern.id };
  if (pattern.kind === 'or')
    return { kind: 'case', branches: pattern.branches.map((branch) => branch.map(introOfPattern)) };
  if (pattern.kind === 'and' || pattern.kind === 'injection')
    return { kind: pattern.kind === 'and' ? 'case' : 'injection', branches: [pattern.patterns.map(introOfPattern)] };
  if (pattern.kind === 'rewrite') return { kind: 'rewrite', leftToRight: pattern.leftToRight, selection: null };
  if (pattern.kind === 'view') return userError('A view pattern of Coq cannot be used after "=>".');
  return { kind: pattern.kind === 'wildcard' ? 'drop' : pattern.kind === 'forthcoming' ? 'all' : 'anonymous' };
}

function isDependentTop({ env, sigma, conclusion }: Goal): boolean {
  const top = whnfWith(env, sigma, ALL_BUT_ZETA, conclusion);
  return (
    top.kind === 'LetIn' ||
    (top.kind === 'Prod' && (dependsOnRel(sigma, 1, top.body) || classHooks.isClassType.call(env, sigma, top.type)))
  );
}

export class IntroMachine {
  constructor(private readonly frame: Frame) {}

  /** With `dispatch`, a first `[a | b]` distributes over the branches instead of analysing an assumption. */
  run(start: readonly Branch[], items: readonly Item[], dispatch = false): Branch[] {
    let branches = [...start];
    let dispatching = dispatch;
    for (let i = 0; i < items.length && branches.length > 0; i++) {
      const [item, next] = [items[i], items[i + 1]];
      const distributes = dispatching && (item.kind === 'case' || item.kind === 'block');
      if (item.kind !== 'simplify' && item.kind !== 'clear') dispatching = false;
      traceTactic(
        branches[0].goal.env,
        () => `intro item (${item.kind}) on ${branches.length} ${plural(branches.length, 'goal')}`,
      );
      branches = withLoc(item.loc, () => {
        if (distributes) return this.distribute(branches, item);
        if (item.kind !== 'view') return forBranches(branches, (branch) => this.step(branch, item, next));
        const clearNames = items[i - 1]?.kind === 'clear';
        return forBranches(branches, (branch) => {
          const viewed = this.view(branch, item.views, clearNames);
          dispatching = viewed.endsInTactic;
          return viewed.branches;
        });
      });
    }
    return branches;
  }

  private distribute(branches: readonly Branch[], item: Intro): Branch[] {
    if (item.kind === 'block') return forBranches(branches, (branch) => this.introduceBlock(branch, item.name));
    const lists = 'branches' in item ? item.branches : [[]];
    if (lists.length === 1 && lists[0].length === 0) return [...branches];
    if (lists.length !== branches.length)
      userError(
        `Incorrect number of goals (expected ${branches.length} ${plural(branches.length, 'tactic')}, was given ${lists.length}).`,
      );
    return forBranches(branches, (branch, i) => this.run([branch], lists[i]));
  }

  private introduceBlock(branch: Branch, { prefix, suffix }: BlockName): Branch[] {
    const { frame } = this;
    const expand = (part: string) =>
      isIdentifier(part) ? evaluateIdent(part, evaluationIn(branch.goal, frame)) : part;
    const seed =
      branch.seed ?? userError('No name seed: a block pattern must follow a case analysis or an elimination.');
    const named = (name: Name): Intro =>
      name === ANONYMOUS
        ? { kind: 'anonymous', stem: `${expand(prefix)}?${expand(suffix)}` }
        : { kind: 'name', id: expand(prefix) + name + expand(suffix) };
    return this.run([{ ...branch, seed: null }], seed.map(named));
  }

  private step(branch: Branch, item: Exclude<Item, { kind: 'view' }>, next: Item | undefined): Branch[] {
    const { goal } = branch;
    const { frame } = this;
    switch (item.kind) {
      case 'name': {
        const value = frame.get(item.id);
        if (value?.kind === 'intro-pattern' && value.pattern.kind !== 'name')
          return this.run([branch], [introOfPattern(value.pattern)]);
        return [introduceAs(branch, evaluateIdent(item.id, evaluationIn(goal, frame), item.loc))];
      }
      case 'anonymous':
      case 'drop':
      case 'temporary': {
        const { goal: inner, id, name } = introduceHidden(goal, item.stem);
        const temporaries = item.kind === 'temporary' ? [...branch.temporaries, { id, name }] : branch.temporaries;
        return [dooming({ ...branch, goal: inner, temporaries }, item.kind === 'drop' ? [id] : [])];
      }
      case 'all':
        return continuing(
          branch,
          decomposeProdLets(goal.conclusion).context.reduce((current) => introduceHidden(current).goal, goal),
        );
      case 'dependent': {
        let current = goal;
        while (isDependentTop(current)) current = introduceHidden(current).goal;
        return continuing(branch, current);
      }
      case 'nothing':
        return [branch];
      case 'case':
      case 'injection':
      case 'block': {
        let seeds: Eliminated['seeds'] = [];
        const goals = withTop(goal, (inner, top) => {
          if (item.kind === 'injection' || isEquation(inner, top)) return inject(inner, top);
          const result = caseOfTerm(inner, top);
          seeds = result.seeds;
          return result.goals;
        });
        return this.distribute(
          branchesOf(goals, seeds).map(({ goal: left, seed }) => ({ ...branch, goal: left, seed })),
          item,
        );
      }
      case 'rewrite':
        return continuing(
          branch,
          withTop(goal, (inner, top) =>
            rewriteWith(inner, top, inner.sigma.nextId, {
              leftToRight: item.leftToRight,
              selection: evaluateSelection(inner, frame, item.selection),
              pattern: null,
            }),
          ),
        );
      case 'clear': {
        // `{}H` replaces `H`.
        const replaced =
          next?.kind === 'name' && frame.get(next.id)?.kind !== 'list'
            ? [evaluateIdent(next.id, evaluationIn(goal, frame))]
            : [];
        return [
          dooming(branch, [
            ...hypothesisNames(goal, frame, item.hypotheses),
            ...replaced.filter((id) => goal.context.has(id)),
          ]),
        ];
      }
      case 'simplify':
        return continuing(branch, simplify(goal, item.how));
      case 'abstract':
        return continuing(
          branch,
          item.ids.reduce((current, id) => declareAbstract(current, id), goal),
        );
      case 'step':
        return continuing(branch, item.step(goal));
    }
  }

  /** `/v1/v2` on the first assumption. With `clearNames`, the views that are hypotheses are cleared. */
  private view(
    branch: Branch,
    views: readonly SsrTerm[],
    clearNames: boolean,
  ): { branches: Branch[]; endsInTactic: boolean } {
    const { frame } = this;
    const leading = views.findIndex((view) => tacticOfViewIn(branch.goal, frame, view));
    const [lemmas, rest] = leading < 0 ? [views, []] : [views.slice(0, leading), views.slice(leading + 1)];
    const viewed = lemmas.length > 0 ? this.applyLemmas(branch, lemmas, clearNames) : branch;
    if (leading < 0) return { branches: [viewed], endsInTactic: false };
    const branches = continuing(
      viewed,
      viewed.goal.run(tacticOfViewIn(viewed.goal, frame, views[leading]) as Tactic<unknown>),
    );
    if (rest.length === 0) return { branches, endsInTactic: true };
    let endsInTactic = false;
    const finished = forBranches(branches, (inner) => {
      const result = this.view(inner, rest, clearNames);
      ({ endsInTactic } = result);
      return result.branches;
    });
    return { branches: finished, endsInTactic };
  }

  private applyLemmas(branch: Branch, views: readonly SsrTerm[], clearNames: boolean): Branch {
    const { goal, id, name } = introduceHidden(branch.goal, 'view_subject');
    const first = goal.sigma.nextId;
    const doomed = [id];
    let term: Term = mkVar(id);
    for (const view of views) {
      const glob = globOfView(goal, this.frame, view);
      if (clearNames && glob.kind === 'Var' && view.mark === 'plain')
        doomed.push(...clearableName(goal, openGlob(goal, this.frame, glob)));
      term = withLoc(view.loc, () => applyView(goal, this.frame, glob, term));
    }
    const closed = closeSelected(goal, { term, first });
    // A conclusion that depends on the assumption may do so only through what the views make of it.
    const { sigma, conclusion } = goal;
    const body = mentionsVar(sigma, id, conclusion) ? abstractTerm(sigma, closed, conclusion) : conclusion;
    return dooming(
      { ...branch, goal: generalizeChecked(goal, productOver(goal, closed, body, name), [closed]) },
      doomed,
    );
  }

  /** Runs the items, and ends the list. */
  finish(start: readonly Branch[], items: readonly Item[], dispatch = false): Goal[] {
    return forBranches(this.run(start, items, dispatch), (branch) => [{ ...branch, goal: closeBranch(branch) }]).map(
      ({ goal }) => goal,
    );
  }
}

function tacticOfViewIn(goal: Goal, frame: Frame, view: SsrTerm): Tactic<unknown> | null {
  const glob = attempt(() => globOfView(goal, frame, view));
  return glob instanceof CoqError ? null : tacticOfView(goal, frame, glob);
}

function closeBranch({ goal, doomed, temporaries }: Branch): Goal {
  const present = temporaries.filter(({ id }) => goal.context.has(id));
  if (present.length === 0) return clearPresent(goal, doomed);
  // A local definition comes back as an assumption.
  const decls = present.map(({ id }) => ({ ...goal.hypothesis(id), value: null }));
  const { context, body } = decomposeProdLets(composeNamedProd(decls, goal.conclusion), decls.length);
  const product = composeProd(
    context.map((decl, i) => renameDecl(decl, present[i].name)),
    body,
  );
  return clearPresent(
    present.some(({ id }) => goal.hypothesis(id).value)
      ? generalizeChecked(goal, product, assumptionsOf(decls))
      : goal.become(product, goal.context, (proof) => mkApp(proof, assumptionsOf(decls))),
    [...doomed, ...present.map(({ id }) => id)],
  );
}

export function runIntros(goals: Goals, frame: Frame, items: readonly Item[], dispatch = false): Goal[] {
  return new IntroMachine(frame).finish(branchesOf(goals), items, dispatch);
}
