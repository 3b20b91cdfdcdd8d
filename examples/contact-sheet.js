// node examples/contact-sheet.js docs/effects.png
// Draws an HDR sunset, and shows it clipped to SDR, tone-mapped, and with a look of its own.
const { clContext } = require('nodencl');
const { createClip, source } = require('nodencl/video');

const [width, height, gap] = [256, 144, 8];

const sunset = `
  Pixel sunset(Pixel p) {
    float x = p.x / 144.0 - 1.1, y = p.y / 144.0 - 0.62;
    float ripple = y > 0 ? 0.3 * y * sin(9 / (y + 0.08) + 5 * x) : 0;
    float away = hypot(x + ripple, fabs(y) - 0.17);
    float glow = 3.4 * exp(-4 * away) + 1.5 * (1 - smoothstep(0.075, 0.09, away));
    float water = y > 0 ? 0.35 : 1;
    float ridge = -0.02 * sin(11 * x) + 0.3 * (x + 0.35);
    float open = 1 - 0.97 * smoothstep(ridge, ridge + 0.01, -fabs(y));
    p.r = water * open * (0.05 + glow);
    p.g = water * open * (0.06 + 0.22 * glow + 0.11 * glow * glow);
    p.b = water * open * (0.16 + 0.03 * glow + 0.018 * glow * glow * glow);
    return p;
  }`;

const moonlight = `
  Pixel moonlight(Pixel p) {
    float grey = pow(0.2126 * p.r + 0.7152 * p.g + 0.0722 * p.b, 1.6);
    p.r = 0.55 * grey;
    p.g = 0.75 * grey;
    p.b = grey + 0.004;
    return p;
  }`;

async function main(outputFile) {
  const hdr = source('blank', { format: 'rgba64le', width, height, colour: 'bt2100-pq' }).shade(
    sunset,
  );
  const mapped = hdr.toneMap({ to: 'srgb' });
  const sheet = mapped
    .pad({ width: 3 * width + 2 * gap, height, x: width + gap })
    .overlay(hdr)
    .overlay(mapped.shade(moonlight), { x: 2 * (width + gap) });

  const target = await createClip(outputFile, {
    picture: sheet.picture,
    format: 'rgb24',
    overwrite: true,
  });
  const context = new clContext();
  const effect = await sheet.compile(context, target.picture);
  const output = Buffer.alloc(effect.outputBytes);
  await effect.run({ blank: Buffer.alloc(8 * width * height, 255), output });
  await target.write(output);
  await Promise.all([target.close(), context.close()]);
}

main(process.argv[2]);
