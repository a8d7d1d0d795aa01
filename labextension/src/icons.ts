/** A sketch of each page's main picture, on a 48 × 48 grid. */

import { LabIcon } from '@jupyterlab/ui-components';

const BLUE = '#1e88c9';
const ORANGE = '#e06a10';
const GREY = '#8a929c';

const line = (d: string, colour: string, width = 2.6): string =>
  `<path d="${d}" fill="none" stroke="${colour}" stroke-width="${width}"/>`;
const area = (d: string, colour: string, opacity = 0.22): string =>
  `<path d="${d}" fill="${colour}" fill-opacity="${opacity}" stroke="${colour}" stroke-width="2.4"/>`;
const dot = (x: number, y: number, colour: string, radius = 3.6): string =>
  `<circle cx="${x}" cy="${y}" r="${radius}" fill="${colour}"/>`;
const arrow = (x: number, from: number, to: number): string =>
  line(`M${x} ${from}V${to}m-3.5-4l3.5 4l3.5-4`, ORANGE, 2.4);

const DENSITIES =
  area('M2 40C11 40 11 17 17 17S23 40 32 40Z', ORANGE) + area('M18 40C27 40 27 7 32 7S37 40 46 40Z', BLUE);

const SKETCHES: Record<string, string> = {
  'reliability-index': DENSITIES,
  measurements:
    area('M5 42V30H13V42ZM13 42V14H21V42ZM21 42V22H29V42ZM29 42V34H37V42Z', BLUE) +
    line('M3 38C10 36 11 7 17 7S27 37 45 40', ORANGE),
  transformations:
    line('M3 28H45M20 45V3', GREY, 2.2) +
    area('M9 28a11 11 0 1 0 22 0a11 11 0 1 0-22 0Z', BLUE) +
    line('M15 5Q24 23 44 32', ORANGE) +
    dot(27, 20.5, ORANGE),
  'concrete-beam':
    [10, 24, 38].map(x => arrow(x, 6, 17)).join('') +
    area('M3 22H45V32H3Z', BLUE) +
    area('M8 35l-4 7h8zM40 35l-4 7h8z', GREY, 1),
  systems:
    line('M7 5H41M10 30H38', GREY, 3.4) + line('M13 7V28M20.5 7V28M27.5 7V28M35 7V14m0 7V28', BLUE) + arrow(24, 33, 45),
  'partial-factors':
    line('M5 5V43H44', GREY, 2.2) +
    line('M10 12C22 12 28 34 44 35', BLUE) +
    line('M10 37C22 36 24 11 44 9', ORANGE),
  'load-combination':
    area('M4 21V14H17V6H31V16H44V21Z', BLUE) + area('M4 43V37H10V29H17V39H24V35H31V38H37V27H44V43Z', ORANGE),
  'proof-load':
    arrow(24, 2, 11) +
    area('M15 15H33V27H15Z', ORANGE) +
    line('M4 27Q24 36 44 27', BLUE, 3.6) +
    area('M7 34l-4 8h8zM41 34l-4 8h8z', GREY, 1),
  'existing-structure':
    area('M3 20H45V42H37C37 24 11 24 11 42H3Z', BLUE) +
    `<circle cx="27" cy="14" r="9" fill="none" stroke="${ORANGE}" stroke-width="2.6"/>` +
    line('M33.5 20.5L42 29', ORANGE, 3.6),
  'column-loss':
    line('M3 43H45', GREY, 2.2) +
    line('M6 43V7L24 13L42 7V43M6 22L24 28L42 22M24 13V28', BLUE) +
    line('M20.5 33l7 7m0-7l-7 7', ORANGE),
  'steel-truss':
    [13, 24, 35].map(x => arrow(x, 4, x === 24 ? 12 : 19)).join('') +
    line('M3 38L24 17L45 38ZM13.5 27.5L18 38L24 17L30 38L34.5 27.5', BLUE, 2.4) +
    line('M2 43h7M39 43h7', GREY),
  workbench:
    line('M5 11H43M5 24H43M5 37H43', GREY) + dot(16, 11, BLUE, 5) + dot(33, 24, ORANGE, 5) + dot(22, 37, BLUE, 5)
};

const icons = new Map<string, LabIcon>();

export function pageIcon(name: string): LabIcon {
  let icon = icons.get(name);
  if (!icon) {
    const svgstr =
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 48 48" width="16">' +
      `<g stroke-linecap="round" stroke-linejoin="round">${SKETCHES[name] ?? DENSITIES}</g></svg>`;
    icon = new LabIcon({ name: `relwidgets:${name}`, svgstr });
    icons.set(name, icon);
  }
  return icon;
}
