// The video jobs, each as a chain and as the filter graphs that do the same in FFmpeg.
const { source } = require('nodencl/video');

const HD = { width: 1920, height: 1080 };
const UHD = { width: 3840, height: 2160 };
const QUARTER = { width: 960, height: 540 };

/** The files that jobs read. A clip is read over and over, and a still once. */
const INPUTS = {
  first: { format: 'v210', ...HD, frames: 48 },
  second: { format: 'v210', ...HD, frames: 48 },
  third: { format: 'v210', ...HD, frames: 48 },
  fourth: { format: 'v210', ...HD, frames: 48 },
  uhd: { format: 'v210', ...UHD, frames: 12 },
  graphic: { format: 'rgba', ...HD, isStill: true },
  logo: { format: 'rgba', width: 256, height: 128, isStill: true },
};

function input(name, colour = 'bt709', others = {}) {
  const { format, width, height } = INPUTS[name];
  return source(name, { format, width, height, colour, ...others });
}

const GAIN = 'Pixel lift(Pixel p, float gain) { p.r *= gain; p.g *= gain; p.b *= gain; return p; }';

const SDR = 'setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv';
const PQ = 'setparams=colorspace=bt2020nc:color_primaries=bt2020:color_trc=smpte2084:range=tv';
const TO_SDR = 'zscale=m=709:p=709:t=709:r=limited,format=yuv422p10le';
const toneMapping = (size = '') =>
  `${PQ},zscale=npl=203:p=709:t=linear${size},format=gbrpf32le,tonemap=mobius:peak=4.93:desat=0,${TO_SDR}`;
/** Converted once, since the overlay filter goes on using a still's one frame. */
const STILL = '[1]scale=out_color_matrix=bt709,format=yuva422p10le[still]';

const scalers = ({ width, height }) => [
  `zscale=w=${width}:h=${height}:f=bicubic:param_a=0:param_b=0.5`,
  `scale=${width}:${height}:flags=bicubic`,
];

/**
 * `chain` may ask for the .cube file, and `values` go to each run. The fastest of `graphs` counts.
 * `target` is the least ratio of FFmpeg's time to ours. The two pictures must agree to `decibels`,
 * which is low where FFmpeg has only another method for the job.
 */
const JOBS = {
  shade: {
    title: 'own function in linear light',
    inputs: ['first'],
    chain: () => input('first').shade(GAIN),
    values: { gain: 0.5 },
    graphs: [`${SDR},zscale=t=linear,format=gbrpf32le,exposure=-1,${TO_SDR}`],
    target: 4,
  },
  'tone-map': {
    title: 'PQ to SDR',
    inputs: ['first'],
    chain: () => input('first', 'bt2100-pq').toneMap({ to: 'bt709' }),
    graphs: [toneMapping()],
    decibels: 15,
    target: 4,
  },
  dissolve: {
    title: 'dissolve',
    inputs: ['first', 'second'],
    chain: () => input('first').mix(input('second'), { amount: 'amount' }),
    values: { amount: 0.25 },
    graphs: ['blend=all_mode=normal:all_opacity=0.75', "mix=weights='3 1'"],
    target: 4,
  },
  overlay: {
    title: 'full-frame overlay',
    inputs: ['first', 'graphic'],
    chain: () => input('first').overlay(input('graphic'), { x: 0, y: 0 }),
    graphs: [`${STILL};[0][still]overlay=format=yuv422p10`],
    target: 3,
  },
  'uhd-chain': {
    title: 'UHD PQ to HD SDR with a logo',
    inputs: ['uhd', 'logo'],
    chain: () =>
      input('uhd', 'bt2100-pq')
        .scale(HD)
        .toneMap({ to: 'bt709' })
        .overlay(input('logo'), { x: 1600, y: 60 }),
    graphs: [
      toneMapping(':w=1920:h=1080:f=bicubic'),
      ...scalers(HD).map((scale) => `${scale},${toneMapping()}`),
    ].map((graph) => `${STILL};[0]${graph}[sdr];[sdr][still]overlay=1600:60:format=yuv422p10`),
    decibels: 15,
    target: 3,
  },
  lut: {
    title: '33-point LUT',
    inputs: ['first'],
    chain: (cube) => input('first').lut(cube()),
    graphs: ['gbrp10le', 'gbrpf32le'].map(
      (format) => `${SDR},zscale,format=${format},lut3d=look.cube:interp=tetrahedral,${TO_SDR}`,
    ),
    target: 2,
  },
  multiview: {
    title: '2x2 multiview',
    inputs: ['first', 'second', 'third', 'fourth'],
    chain: () =>
      input('first')
        .scale(QUARTER)
        .pad({ ...HD, x: 0, y: 0 })
        .overlay(input('second').scale(QUARTER), { x: 960, y: 0 })
        .overlay(input('third').scale(QUARTER), { x: 0, y: 540 })
        .overlay(input('fourth').scale(QUARTER), { x: 960, y: 540 }),
    graphs: scalers(QUARTER).map(
      (scale) =>
        `${[0, 1, 2, 3].map((n) => `[${n}]${scale}[${'abcd'[n]}];`).join('')}[a][b][c][d]xstack=4:0_0|w0_0|0_h0|w0_h0`,
    ),
    target: 2,
  },
  scale: {
    title: 'UHD to HD',
    inputs: ['uhd'],
    chain: () => input('uhd').scale(HD),
    graphs: scalers(HD),
    target: 1.5,
  },
  deinterlace: {
    title: 'deinterlace',
    inputs: ['first'],
    chain() {
      const current = input('first', 'bt709', { interlaced: true });
      const [previous, next] = ['previous', 'next'].map((name) => source(name, current.picture));
      return current.deinterlace({ previous, next, order: 'tff', field: 'field' });
    },
    fields: 2,
    graphs: ['bwdif=mode=send_field:parity=tff'],
    target: 1.5,
  },
  command: {
    title: '`nodencl video`, BT.709 to PQ',
    inputs: ['first'],
    command: '--input-size 1920x1080 --input-colour bt709 --colour bt2100-pq',
    graphs: [`${SDR},zscale=m=2020_ncl:p=2020:t=smpte2084:r=limited:npl=203`],
    target: 1.5,
  },
};

module.exports = { GAIN, HD, INPUTS, JOBS, SDR, input };
