/** Named warnings, which `Set Warnings` and `-w` silence or turn into errors. */
import { hov, space, type Doc } from '../base/doc';
import { userError } from '../base/errors';
import type { Loc } from '../base/loc';
import { emit } from '../base/messages';
import type { HasTables } from '../base/table';
import { defineStringOption } from './options';

export const warningsOption = defineStringOption('Warnings', '', {
  combine: (old, given) => (given === 'default' || !old ? given : `${old},${given}`),
});

type Status = 'on' | 'off' | 'error';

function statusOf(settings: string, name: string, category: string, initial: Status): Status {
  let status = initial;
  for (const setting of settings.split(/[ ,]+/)) {
    const target = setting.replace(/^[-+]/, '');
    if (setting === 'default') status = initial;
    else if (setting === 'none') status = 'off';
    else if (target === name || target === category || target === 'all')
      status = setting[0] === '-' ? 'off' : setting[0] === '+' ? 'error' : 'on';
  }
  return status;
}

export type Warning = (holder: HasTables, doc: Doc, loc?: Loc) => void;

export function defineWarning(name: string, category: string, initial: Status = 'on'): Warning {
  return (holder, text, loc) => {
    const status = statusOf(warningsOption.get(holder) ?? '', name, category, initial);
    if (status === 'off') return;
    const doc = hov(0, text, space, `[${name},${category}]`);
    if (status === 'error') userError(doc, loc);
    emit({ level: 'warning', doc, loc });
  };
}
