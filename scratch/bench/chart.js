// Results as SVG: a panel for each kind of work, each on a scale of its own.
const { PROCESSOR } = require('./machine');

const COLOURS = ['#1a7f5a', '#8c959f', '#3b76af', '#24292f'];
const [PANEL_WIDTH, PANEL_MARGIN, LABEL_WIDTH, BAR_WIDTH, ROW] = [410, 38, 100, 230, 21];

const duration = (us) =>
  us < 1000 ? `${us.toPrecision(3)} µs` : `${(us / 1000).toPrecision(3)} ms`;

const heightOf = ({ times }) => PANEL_MARGIN + ROW * times.length;

/** `times` has pairs of a name and microseconds. */
function panel({ title, times }, place) {
  const slowest = Math.max(...times.map(([, time]) => time));
  const bars = times.map(([name, time], row) => {
    const [y, width] = [12 + row * ROW, Math.ceil((BAR_WIDTH * time) / slowest)];
    return (
      `<text y="${y + 12}">${name}</text>` +
      `<rect x="${LABEL_WIDTH}" y="${y}" width="${width}" height="15" fill="${COLOURS[row]}"/>` +
      `<text x="${LABEL_WIDTH + width + 6}" y="${y + 12}">${duration(time)}</text>`
    );
  });
  const [x, y] = [20 + (place % 2) * PANEL_WIDTH, 62 + Math.floor(place / 2) * heightOf({ times })];
  return `<g transform="translate(${x} ${y})"><text font-weight="bold">${title}</text>\n${bars.join('\n')}</g>`;
}

function chart(subject, panels) {
  const [width, height] = [
    20 + 2 * PANEL_WIDTH,
    50 + Math.ceil(panels.length / 2) * heightOf(panels[0]),
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="white"/>',
    `<text x="20" y="26" font-size="15">${subject} on a CPU device (PoCL; ${PROCESSOR}). Shorter is better.</text>`,
    ...panels.map(panel),
    '</svg>\n',
  ].join('\n');
}

function comparisonChart(comparison) {
  const panels = comparison
    .filter(({ work }) => !/coarse|fine/.test(work))
    .map(({ work, microseconds }) => ({
      title: work,
      times: Object.entries(microseconds).map(([name, { median }]) => [name, median]),
    }));
  return chart('Median time', panels);
}

function videoChart(jobs) {
  const panels = jobs.map(({ work, oursMs, ffmpegMs, ratio }) => ({
    title: `${work.replaceAll('`', '')}: ${ratio.toFixed(1)} times as fast`,
    times: [
      ['nodencl', 1000 * oursMs],
      ['FFmpeg', 1000 * ffmpegMs],
    ],
  }));
  return chart('Time a frame of whole v210 jobs', panels);
}

module.exports = { comparisonChart, duration, videoChart };
