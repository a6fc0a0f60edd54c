/** The shapes of a window's requests, which the main process checks before it acts on one. */
import { isAbsolute } from 'node:path';
import * as z from 'zod';
import type { Params, RequestName } from '../../preload/protocol';
import { settingsSchema, windowSchema } from '../workspace/profile';

const natural = z.int().nonnegative();
const path = z.string().refine((text) => isAbsolute(text) && !text.includes('\0'), 'Expected a full path');
const document = z.object({ document: natural });
const at = document.extend({ offset: natural });
const display = z.object({
  width: z.int().min(10).max(1000),
  toggles: z.array(z.enum(['implicit', 'coercions', 'no-notations', 'parentheses', 'universes', 'all'])),
  expanded: z.boolean(),
});
const format = z.object({
  encoding: z.enum(['utf-8', 'utf-16le', 'utf-16be', 'latin1']),
  byteOrderMark: z.boolean(),
  lineEnd: z.enum(['\n', '\r\n', '\r']),
});
const menuItem = z.object({
  command: z.string(),
  label: z.string(),
  key: z.string().nullable(),
  checked: z.boolean().nullable(),
});
const move = z.union([
  z.object({ kind: z.enum(['forward', 'back', 'end', 'start']) }),
  z.object({ kind: z.literal('to'), offset: natural }),
]);

export const REQUEST_SCHEMAS: { readonly [N in RequestName]: z.ZodType<Params<N>> } = {
  start: z.null(),
  changeSettings: settingsSchema,
  saveWindow: windowSchema,
  setMenus: z.array(z.object({ label: z.string(), items: z.array(menuItem.nullable()) })),
  newWindow: z.null(),
  answerClosing: z.enum(['close', 'asking', 'stay']),
  setTrust: z.object({ folder: path, isTrusted: z.boolean() }),
  choosePath: z.object({ purpose: z.enum(['open', 'folder', 'save']), near: z.string() }),
  listDirectory: z.object({ path }),
  readFile: z.object({ path, remember: z.boolean() }),
  readFileIfAny: z.object({ path }),
  watch: z.object({ paths: z.array(path) }),
  writeFile: z.object({ path, text: z.string(), format, stamp: z.string().nullable(), overwrite: z.boolean() }),
  project: z.object({ path }),
  open: document.extend({ path: path.nullable(), text: z.string(), version: natural }),
  close: document,
  edit: document.extend({
    version: natural,
    edits: z.array(z.object({ from: natural, to: natural, insert: z.string() })),
  }),
  move: document.extend({ move }),
  interrupt: document,
  debug: document.extend({
    request: z.object({
      line: z.string(),
      offset: natural,
      marks: z.array(z.object({ path: path.nullable(), line: natural })),
    }),
  }),
  inspect: at.extend({ display }),
  query: at.extend({ display, text: z.string() }),
  timings: document,
  hover: at,
  complete: at.extend({ prefix: z.string() }),
  definition: at.extend({ name: z.string().nullable() }),
  references: at,
  runElpi: document,
  stopElpi: z.null(),
};

export const isRequestName = (name: unknown): name is RequestName =>
  typeof name === 'string' && Object.hasOwn(REQUEST_SCHEMAS, name);
