import type { Axis } from './axis.ts';
import type { Markup } from './markup-writer.ts';

// Charts are as wide as the page: x is in percent and y in pixels, so that text keeps its size on a phone.

export const PATTERNS = `<svg class="patterns" aria-hidden="true"><pattern id="hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><rect width="5" height="5" fill="#fde3c8"/><rect width="2" height="5" fill="#d9640d"/></pattern></svg>`;

const SWATCHES = {
  onTime: '<rect class="on-time" width="18" height="12"/>',
  late: '<rect class="late" width="18" height="12"/>',
  closed: '<rect class="closed" width="18" height="12"/>',
  due: '<line class="due" x1="9" x2="9" y1="6" y2="6"/>',
  range: '<line class="range" x2="18" y1="6" y2="6"/>',
  release: '<line class="release" x1="9" x2="9" y2="12"/>',
  curve: '<path class="curve" d="M0 6H18"/>',
  capacity: '<path class="capacity" d="M0 6H18"/>',
  chosen: '<line class="chosen" x1="9" x2="9" y1="6" y2="6"/>',
  excess: '<rect class="excess" width="18" height="12"/>',
};

const PLOT_HEIGHT = 150;
const PLOT_OPENING = `<svg height="${PLOT_HEIGHT}" viewBox="0 -100 100 100" preserveAspectRatio="none"><g transform="scale(1 -1)">`;
const LABEL_HEIGHT = 20;
const TICKS_ON_A_PHONE = 4;

export function legend(labels: Partial<Record<keyof typeof SWATCHES, string | false>>): string {
  const items = Object.entries(labels).map(([swatch, label]) =>
    label ? `<span><svg aria-hidden="true">${SWATCHES[swatch as keyof typeof SWATCHES]}</svg>${label}</span>` : '',
  );
  return `<p class="legend">${items.join('')}</p>`;
}

/** Marks over a grid, with the x axis below them. */
export function chart(description: string, x: Axis, height: number, marks: Markup, backdrop: Markup = ''): Markup {
  const keepEvery = Math.ceil(x.ticks.length / TICKS_ON_A_PHONE);
  return (out) => {
    out.put`<svg class="plot" role="img" aria-label="${description}" height="${height + LABEL_HEIGHT}">`;
    out.add(backdrop);
    x.ticks.forEach(({ value, label }, index) => {
      const at = x.at(value);
      out.put`<line class="grid" x1="${at}%" x2="${at}%" y2="${height + 4}"/><text ${index % keepEvery ? 'class="wide" ' : ''}`;
      out.put`text-anchor="${Number(at) > 92 ? 'end' : 'middle'}" x="${at}%" y="${height + 16}">${label}</text>`;
    });
    out.add([marks, '</svg>']);
  };
}

/** `shapes` are drawn in percent of both axes, with y upwards. */
export function lineChart(description: string, x: Axis, y: Axis, shapes: Markup): Markup {
  return chart(description, x, PLOT_HEIGHT, [PLOT_OPENING, shapes, '</g></svg>'], (out) => {
    for (const { value, label } of y.ticks) {
      const at = Math.round(PLOT_HEIGHT * (1 - Number(y.at(value)) / 100));
      out.put`<line class="grid" x2="100%" y1="${at}" y2="${at}"/><text x="-6" y="${at + 4}" text-anchor="end">${label}</text>`;
    }
  });
}

export function figure(name: string, caption: string, drawing: Markup): Markup {
  return [`<figure><h3>${name} <span>${caption}</span></h3>`, drawing, '</figure>'];
}

/** Figures side by side, as far as there is room. */
export function panels(figures: Markup[]): Markup {
  return ['<div class="panels">', figures, '</div>'];
}
