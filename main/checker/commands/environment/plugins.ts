/** `Declare ML Module`, which switches on a built-in plugin, and `Register`, which shows it a library's constants. */
import { notBuilt, userError } from '../../base/errors';
import { qualidText } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import { loadedPlugins, pluginParts } from '../../state/plugins';
import { registrationObject } from '../../state/registered';
import { qualid, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { many1 } from '../../syntax/grammar/parser';
import { resolveGlobal } from '../../syntax/references';
import { join, newline } from '../../base/doc';
import { notice } from '../../base/messages';

const pluginObject = defineObject<string>({
  name: 'plugin',
  load: (session, name) => session.update(loadedPlugins, (loaded) => loaded.add(name)),
  discharge: (name) => name,
});

/** `ring_plugin:coq-core.plugins.ring`, `ring_plugin` and `coq-core.plugins.ring` all mean `ring`. */
const pluginName = (text: string): string => text.split(':')[0].replace(/^.*\.|_plugin$/g, '');

defineCommand(['Declare', 'ML', 'Module', many1(string)], (modules) => (session, attributes) => {
  attributes.isLocal();
  for (const written of modules) {
    const name = pluginName(written);
    const parts = pluginParts(name) ?? notBuilt(`The OCaml plugin ${written}`);
    session.add(pluginObject, name);
    for (const part of parts) part.onDeclare?.(session);
  }
});

// It is advice to Coq's bytecode compiler, and changes no result. Ours links every constant directly.
defineCommand(['Register', 'Inline', qualid], (name) => (session) => {
  if (resolveGlobal(session.env, name).kind !== 'Constant')
    userError('Register Inline: a constant is expected.', name.loc);
});

defineCommand(['Register', qualid, 'as', qualid], (name, key) => (session) => {
  const ref = resolveGlobal(session.env, name);
  if (key.path.join('.') !== 'kernel') return session.add(registrationObject, { key: qualidText(key), ref });
  if (ref.kind !== 'Inductive') userError('Register in kernel: an inductive type is expected.', name.loc);
  session.safe = session.safe.registerInductive(key.id, ref);
});

defineCommand(
  ['Print', 'ML', 'Modules'],
  () => (session) => notice(join(['Loaded ML Modules:', ...[...loadedPlugins.get(session)].sort()], newline)),
  { role: 'query' },
);
