/** Registers the printer and the query commands. */
export {};
