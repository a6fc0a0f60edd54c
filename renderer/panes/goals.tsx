/** The goals at the cursor. */
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Goal, Goals } from '../../preload/protocol';
import { commandNamed, PRINTING_COMMANDS, shownKey } from '../commands';
import { counted, provingTab, store, update } from '../store';
import { Icon } from './icons';
import { Dropdown } from './menus';
import { Rich } from './rich-text';

const RULER = '0'.repeat(50);
const MARGINS_IN_PIXELS = 48;

function FocusedGoal({ goal, count }: { goal: Goal; count: number }) {
  const conclusion = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void conclusion.current!.scrollIntoView({ block: 'nearest' }), [goal]);
  return (
    <div class="goal">
      {goal.hypotheses.map(({ names, text, isNew }) => (
        <div class={isNew ? 'hypothesis new' : 'hypothesis'}>
          <span class="code names">{names.join(', ')} </span>
          <Rich text={text} />
        </div>
      ))}
      <div class="rule">1 of {count}</div>
      <div ref={conclusion} class="conclusion">
        <Rich text={goal.conclusion} />
      </div>
    </div>
  );
}

function OtherGoals({ title, goals, isOpen }: { title: string; goals: readonly Goal[]; isOpen: boolean }) {
  if (goals.length === 0) return null;
  return (
    <details open={isOpen} aria-label={title}>
      <summary>
        {title} <span class="count">{goals.length}</span>
      </summary>
      {goals.map((goal) => (
        <div class="other">
          <Rich text={goal.conclusion} />
        </div>
      ))}
    </details>
  );
}

function verdict({ unfocused, shelved, givenUp, hint }: Goals): string {
  if (unfocused.length > 0) return `This subproof is complete. ${hint}`;
  if (shelved.length > 0) return 'All the remaining goals are on the shelf.';
  return givenUp.length > 0 ? 'No more goals, but some were given up.' : `No more goals. ${hint}`;
}

function GoalList({ goals }: { goals: Goals }) {
  const [first, ...rest] = goals.focused;
  return (
    <>
      {first ? <FocusedGoal goal={first} count={goals.focused.length} /> : <p class="verdict">{verdict(goals)}</p>}
      {rest.map((goal, i) => (
        <div class="goal later">
          <div class="rule">
            {i + 2} of {goals.focused.length}
          </div>
          <Rich text={goal.conclusion} />
        </div>
      ))}
      <OtherGoals title="Unfocused" goals={goals.unfocused} isOpen={!first} />
      <OtherGoals title="Shelved" goals={goals.shelved} isOpen={!first} />
      <OtherGoals title="Given up" goals={goals.givenUp} isOpen={!first} />
    </>
  );
}

export function GoalsPane() {
  const tab = provingTab();
  const goals = tab?.inspection.goals;
  const [pane, ruler] = [useRef<HTMLElement>(null), useRef<HTMLSpanElement>(null)];
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => {
      const characterWidth = ruler.current!.offsetWidth / RULER.length;
      const columns = Math.max(
        20,
        Math.min(400, Math.floor((pane.current!.clientWidth - MARGINS_IN_PIXELS) / characterWidth)),
      );
      if (columns === store.columns) return;
      update({ columns });
      void provingTab()?.inspect();
    });
    for (const element of [pane.current!, ruler.current!]) observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const toggleExpanded = () => {
    tab!.expanded = !tab!.expanded;
    void tab!.inspect();
  };
  const options = PRINTING_COMMANDS.map(({ id, label, isChecked }) => ({
    command: id,
    label,
    key: null,
    checked: isChecked!(),
  }));
  const list = useMemo(() => goals && <GoalList goals={goals} />, [goals]);
  const idle =
    store.settings.mode === 'stepping'
      ? `No proof is open. ${shownKey(commandNamed('forward'))} checks the next sentence.`
      : 'No proof is open at the cursor.';
  return (
    <section ref={pane} class="goals" aria-label="Goals" data-pane tabIndex={-1}>
      <header>
        <h3>{goals ? counted(goals.focused.length, 'goal') : 'Goals'}</h3>
        <span class="detail line">{goals?.proofName}</span>
        {(goals?.elided || (goals && tab.expanded)) && (
          <button class="link" onClick={toggleExpanded}>
            {tab!.expanded ? 'Shorten' : 'Expand'}
          </button>
        )}
        <Dropdown menu={{ label: 'Printing options', items: options }}>
          <Icon name="options" />
        </Dropdown>
      </header>
      <div class="scroll" tabIndex={0}>
        {list ?? <p class="empty">{tab?.isCoq && idle}</p>}
      </div>
      <span ref={ruler} class="code ruler" aria-hidden="true">
        {RULER}
      </span>
    </section>
  );
}
