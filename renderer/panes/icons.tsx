/** Line icons, on a grid of 16. */

const PATHS = {
  forward: 'M8 2.5v11M3.5 9 8 13.5 12.5 9',
  back: 'M8 13.5v-11M3.5 7 8 2.5 12.5 7',
  'to-cursor': 'M1.5 8h8M6.5 4.5 10 8l-3.5 3.5M13 3v10M11.5 3h3M11.5 13h3',
  'to-end': 'M8 2v8.5M4.5 7 8 10.5 11.5 7M3 13.5h10',
  'to-start': 'M8 14V5.5M4.5 9 8 5.5 11.5 9M3 2.5h10',
  interrupt: 'M4 4h8v8H4z',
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
