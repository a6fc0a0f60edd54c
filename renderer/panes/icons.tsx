/** Line icons, on a grid of 16. */

const PATHS = {
  forward: 'M8 2.5v11M3.5 9 8 13.5 12.5 9',
  back: 'M8 13.5v-11M3.5 7 8 2.5 12.5 7',
  'to-cursor': 'M1.5 8h8M6.5 4.5 10 8l-3.5 3.5M13 3v10M11.5 3h3M11.5 13h3',
  'to-end': 'M8 2v8.5M4.5 7 8 10.5 11.5 7M3 13.5h10',
  'to-start': 'M8 14V5.5M4.5 9 8 5.5 11.5 9M3 2.5h10',
  'run-elpi': 'M5 3.5v9L12.5 8z',
  interrupt: 'M4 4h8v8H4z',
  debug: 'M5 6.5a3 3 0 0 1 6 0v4a3 3 0 0 1-6 0zM2.5 8.5H5M11 8.5h2.5M3 4l2 2M13 4l-2 2M3 13l2-1.5M13 13l-2-1.5',
  'debug-continue': 'M5 3.5v9L12.5 8z',
  'debug-pause': 'M5.5 3.5v9M10.5 3.5v9',
  'debug-back': 'M13.5 9a5.7 5.7 0 0 0-10.5-1.5M2.5 4v4h4M8 12.5v.01',
  'debug-step': 'M8 2v7M5 6.5 8 9.5l3-3M8 13v.01',
  'debug-next': 'M2.5 9A5.7 5.7 0 0 1 13 7.5M13.5 4v4h-4M8 12.5v.01',
  'debug-out': 'M8 9.5v-7M5 5.5l3-3 3 3M8 13v.01',
  'debug-abort': 'M4 4h8v8H4z',
  close: 'm4.5 4.5 7 7M11.5 4.5l-7 7',
  closed: 'm6.5 4.5 3.5 3.5-3.5 3.5',
  opened: 'm4.5 6.5 3.5 3.5 3.5-3.5',
  done: 'm3 8.5 3.5 3.5L13 4.5',
  options: 'M2.5 5h11M2.5 11h11M6 3v4M10 9v4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
