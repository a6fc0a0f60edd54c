/** Which built-in plugins `Declare ML Module` has switched on. */
import { PSet } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import type { Session } from './session';

export interface Plugin {
  /** As in `Declare ML Module "ring_plugin"`, without the suffix: `ring`. */
  readonly name: string;
  /** Runs where the plugin is declared, and may add library objects there, such as the tactics that it names. */
  onDeclare?(session: Session): void;
}

const plugins = new Map<string, Plugin[]>();

/** Several files may each add their share to one plugin. */
export function definePlugin(plugin: Plugin): void {
  plugins.set(plugin.name, [...(plugins.get(plugin.name) ?? []), plugin]);
}

export const pluginParts = (name: string): readonly Plugin[] | undefined => plugins.get(name);

export const loadedPlugins = new Table<PSet<string>>('plugins', PSet.empty(), { persistent: true });
export const isPluginLoaded = (holder: HasTables, name: string): boolean => loadedPlugins.get(holder).has(name);
