/** Fresh names for the variables that resolution introduces. */
import type { Ident } from '../../base/names';

/** The first of `x`, `x0`, `x1`... that is not taken. */
export function freshIdent(base: Ident, isTaken: (id: Ident) => boolean): Ident {
  let id = base;
  while (isTaken(id))
    id = /\d$/.test(id)
      ? id.replace(/\d+$/, (digits) => String(BigInt(digits) + 1n).padStart(digits.length, '0'))
      : `${id}0`;
  return id;
}
