/** Warns of the binders in braces or brackets that cannot make an argument implicit, or not under their own name. */
import { defineWarning } from '../../state/warnings';
import { Env } from '../../kernel/env';
import type { Glob } from '../glob';
import { ANONYMOUS, type Name } from '../../base/names';
import { iterGlob } from '../glob-ops';

const misplaced = defineWarning('unexpected-implicit-declaration', 'syntax');
const shadowed = defineWarning('shadowed-implicit-name', 'syntax');

/** `earlier` has the names of the arguments before this point, and is null where the term is nobody's type or value. */
export function checkImplicitBinders(env: Env, glob: Glob, earlier: readonly Name[] | null = []): void {
  if (glob.kind === 'Lambda' || glob.kind === 'Prod') {
    const { name, binding, type, body, loc } = glob;
    if (binding !== 'explicit' && !earlier)
      misplaced(env, 'Ignoring implicit binder declaration in unexpected position.', loc);
    if (binding !== 'explicit' && name !== ANONYMOUS && earlier?.includes(name))
      shadowed(env, 'Making shadowed name of implicit argument accessible by position.', loc);
    checkImplicitBinders(env, type);
    checkImplicitBinders(env, body, earlier && [...earlier, name]);
  } else if (glob.kind === 'LetIn')
    iterGlob(glob, (child) => checkImplicitBinders(env, child, child === glob.body ? earlier : []));
  else
    iterGlob(glob, (child) =>
      checkImplicitBinders(env, child, glob.kind === 'Fix' ? [] : glob.kind === 'Cast' ? earlier : null),
    );
}
