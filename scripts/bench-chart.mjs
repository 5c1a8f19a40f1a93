// Draws the benchmarks as horizontal bars, each a multiple of the JavaScript twin's time.

const series = [
  { key: "stormc", label: "stormc", colour: "#2563eb" },
  { key: "storm", label: "Storm", colour: "#9ca3af" },
];
const width = 760;
const plot = { left: 130, right: width - 50, top: 84 };
const barHeight = 12;
const rowGap = 10;
/** One very slow program would flatten all the other bars, so a longer bar is cut, and keeps its true label. */
const longestBar = 16;

function text(x, y, content, attributes = "") {
  return `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${content}</text>`;
}

function rectangle(x, y, length, height, colour) {
  return `<rect x="${x}" y="${y}" width="${length}" height="${height}" fill="${colour}"/>`;
}

/** `rows` are `[label, results]`, and the last is the mean. */
export function drawChart(rows) {
  const shown = series.filter(({ key }) => rows[0][1][key]);
  const multiple = (row, key) => row[key].milliseconds / row.js.milliseconds;
  const multiples = rows.flatMap(([, row]) => shown.map(({ key }) => multiple(row, key)));
  const limit = Math.min(longestBar, Math.ceil(Math.max(...multiples)));
  const xOf = (value) => Math.round(plot.left + (Math.min(value, limit) / limit) * (plot.right - plot.left));
  const rowHeight = shown.length * barHeight + rowGap;
  const bottom = plot.top + rows.length * rowHeight;
  const height = bottom + 32;

  const legend = shown.flatMap(({ label, colour }, index) => [
    rectangle(plot.left + index * 90, 47, 12, 12, colour),
    text(plot.left + index * 90 + 18, 57, label),
  ]);
  const ticks = Array.from({ length: limit + 1 }, (_, tick) => tick).filter(
    (tick) => limit <= 8 || tick < 2 || tick % 2 === 0,
  );
  const grid = ticks.flatMap((tick) => [
    rectangle(xOf(tick), plot.top - 8, 1, bottom - plot.top + 8, tick === 1 ? "#f59e0b" : "#e5e7eb"),
    text(xOf(tick), bottom + 16, `${tick}×`, 'text-anchor="middle"'),
  ]);
  const bars = rows.flatMap(([label, row], index) => {
    const top = plot.top + index * rowHeight;
    const weight = index === rows.length - 1 ? ' font-weight="bold"' : "";
    const name = text(plot.left - 10, top + (shown.length * barHeight) / 2 + 4, label, `text-anchor="end"${weight}`);
    const drawn = shown.flatMap(({ key, colour }, place) => {
      const value = multiple(row, key);
      const y = top + place * barHeight;
      return [
        rectangle(plot.left, y, xOf(value) - plot.left, barHeight - 1, colour),
        text(xOf(value) + 5, y + 9, `${value > limit ? "» " : ""}${value.toFixed(2)}`, `font-size="10"${weight}`),
      ];
    });
    return [name, ...drawn];
  });

  const title = "Running time, as a multiple of tuned JavaScript's (shorter is faster)";
  const parts = [
    `<title>${title}</title>`,
    rectangle(0, 0, width, height, "#ffffff"),
    text(plot.left, 30, title, 'font-size="15" font-weight="bold"'),
    ...legend,
    ...grid,
    ...bars,
  ];
  const style = 'font-family="system-ui, sans-serif" font-size="12" fill="#1f2937"';
  const frame = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${frame} ${style}>\n  ${parts.join("\n  ")}\n</svg>\n`;
}
