/** `Set Debug "name"`: messages about the workings of one part of the checker. */
import type { Doc } from '../base/doc';
import { notice } from '../base/messages';
import type { HasTables } from '../base/table';
import { defineStringOption } from './options';
import { defineWarning } from './warnings';

const components = new Set<string>();
const unknownComponent = defineWarning('unknown-debug-flag', 'option');

const debugOption = defineStringOption('Debug', '', {
  combine: (old, given) => (old ? `${old},${given}` : given),
  onSet(session, settings) {
    const name = settings?.split(',').at(-1)?.replace(/^-/, '');
    if (name && name !== 'all' && !components.has(name))
      unknownComponent(
        session,
        `There is no debug flag "${name}" in Bantam, which has ${[...components].sort().join(', ')}.`,
      );
  },
});

/** Gives, where the component is switched on, the function that says its messages. */
export function defineDebugComponent(name: string): (holder: HasTables) => ((doc: Doc) => void) | null {
  components.add(name);
  const say = (doc: Doc) => notice([`Debug: [${name}] `, doc]);
  return (holder) => {
    const settings = debugOption.get(holder);
    const last =
      settings &&
      settings
        .split(',')
        .filter((setting) => [name, 'all'].includes(setting.replace(/^-/, '')))
        .at(-1);
    return last && !last.startsWith('-') ? say : null;
  };
}
