// The parts that all reports are made of.
import { formatNotice, type Notice } from '@cellway/base';
import type { Chart } from '../charts/chart.ts';
import { renderChart } from '../charts/render.ts';
import { type Content, Html, markup } from './html.ts';

const STYLE = `
body{font:15px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:1120px;margin:0 auto;padding:24px 20px 64px}
h1{font-size:26px;margin:0}h2{font-size:19px;margin:36px 0 8px}p{margin:6px 0}
.quiet,figcaption,th{color:#5b6572}
.figures{display:flex;flex-wrap:wrap;gap:10px;margin:18px 0}
.figures div{flex:1 1 130px;background:#f2f5f8;border-radius:8px;padding:10px 14px;font-size:13px;color:#5b6572}
.figures b{display:block;font-size:22px;color:#1c2430;white-space:nowrap}
.row{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(340px,100%),1fr));gap:16px}
figure{margin:0}svg{max-width:100%;height:auto}
.map{background:#f7f8fa;border-radius:8px;width:100%;max-height:86vh;display:block}
.key{display:flex;flex-wrap:wrap;gap:2px 12px;font-size:13px}
.key i{display:inline-block;width:18px;height:6px;margin:0 5px 2px 0;border-radius:3px}
.scroll{overflow-x:auto}table{border-collapse:collapse;font-variant-numeric:tabular-nums;min-width:60%}
th,td{padding:5px 10px;border-bottom:1px solid #e2e6eb;text-align:left}th{font-size:13px;font-weight:600}
.number{text-align:right}li{overflow-wrap:anywhere}`;

/** A whole page, which loads nothing and runs no script. */
export function page(title: string, subtitle: Content, body: Content, style = ''): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>${title}</title><style>${new Html(STYLE + style)}</style></head>
<body><h1>${title}</h1><p class="quiet">${subtitle}</p>
${body}
</body></html>
`.markup;
}

export function section(heading: string, ...content: Content[]): Html {
  return markup`<h2>${heading}</h2>\n${content}\n`;
}

export function paragraph(text: Content): Html {
  return markup`<p>${text}</p>`;
}

/** Side by side where there is room. */
export function row(...content: Content[]): Html {
  return markup`<div class="row">${content}</div>`;
}

export function keyFigures(figures: readonly [value: string, meaning: string][]): Html {
  return markup`<div class="figures">${figures.map(([value, meaning]) => markup`<div><b>${value}</b>${meaning}</div>`)}</div>`;
}

export function chart(description: Chart): Html {
  return markup`<figure>${new Html(renderChart(description))}</figure>`;
}

/** A dash stands for no value. */
export function formatNumber(value: number | null | undefined, decimals = 0): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '–';
  return value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Columns that hold only figures are set to the right. */
export function table(header: readonly string[], rows: readonly (readonly Content[])[]): Html {
  const isFigure = (cell: Content): boolean =>
    typeof cell === 'number' ||
    (typeof cell === 'string' && /^[-+−]?[\d,.]+ ?[%a-z/]*$|^\(?[+−]?[\d,.]+ ±[\d,.]+\)?$|^–?$/.test(cell));
  const kinds = header.map((_, column) =>
    rows.every((cells) => isFigure(cells[column])) ? 'number' : 'text',
  );
  const head = header.map((name, i) => markup`<th class="${kinds[i]}">${name}</th>`);
  const body = rows.map(
    (cells) => markup`<tr>${cells.map((cell, i) => markup`<td class="${kinds[i]}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="scroll"><table><tr>${head}</tr>\n${body}</table></div>`;
}

export function list(items: readonly (string | Notice)[]): Html {
  return markup`<ul>${items.map((item) => markup`<li>${typeof item === 'string' ? item : formatNotice(item)}</li>`)}</ul>`;
}
