/**
 * The supply of numbers that must be unique within a library: universe levels, functor parameters, generated keys.
 * The sentence loop sets it from the state and stores it back, so a file gets the same numbers in every run.
 */

export interface Supply {
  readonly library: string;
  readonly next: number;
}

let library = 'Top';
let next = 1;

export const supplyLibrary = (): string => library;
export const freshIndex = (): number => next++;
export const currentSupply = (): Supply => ({ library, next });

export function setSupply(supply: Supply): void {
  ({ library, next } = supply);
}
