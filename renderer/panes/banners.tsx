/** The strips above the editor, each with something about the file that needs a decision. */
import { toggleTrust } from '../actions/checking';
import { save } from '../actions/files';
import { keepOwn, takeFromDisk } from '../actions/session';
import { baseName, perform, update } from '../store';
import type { Tab } from '../tab';

function Banner({ text, actions }: { text: string; actions: Record<string, () => unknown> }) {
  return (
    <div class="banner">
      <span>{text}</span>
      {Object.entries(actions).map(([label, action]) => (
        <button class="link" onClick={() => perform(action)}>
          {label}
        </button>
      ))}
    </div>
  );
}

export function Banners({ tab }: { tab: Tab }) {
  const { title, conflict, projectProblems } = tab;
  const [problem] = projectProblems;
  const dismissRefusal = () => {
    tab.wasRefused = false;
    update();
  };
  return (
    <>
      {conflict && (
        <Banner
          text={`Another program has changed ${title}, and so have you.`}
          actions={{ 'Keep mine': () => keepOwn(tab, conflict), 'Load theirs': () => takeFromDisk(tab, conflict) }}
        />
      )}
      {tab.isOrphan && (
        <Banner text={`${title} has been deleted or moved.`} actions={{ 'Save it again': () => save(tab) }} />
      )}
      {tab.wasRefused && (
        <Banner
          text="This file tries to act on your machine, but its folder is not trusted."
          actions={{ 'Trust this folder…': () => toggleTrust(tab), Dismiss: dismissRefusal }}
        />
      )}
      {tab.progress?.stale && (
        <Banner
          text="Something that this file depends on has changed."
          actions={{ 'Rebuild and recheck': () => tab.reload() }}
        />
      )}
      {problem && (
        <Banner
          text={`${baseName(problem.path)}, line ${problem.line}: ${problem.message}`}
          actions={{ Show: () => update({ panel: 'problems' }) }}
        />
      )}
    </>
  );
}
