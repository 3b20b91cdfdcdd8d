// The formats from the command line.
const { expect } = require('chai');
const { MAIN, workspace } = require('../command/support');
const { effectPath, effectText } = require('./support/pictures');

describe('the command, given other formats', () => {
  const { converts, ffmpeg, launch } = workspace({
    'wipe.glsl': effectText('wipe.glsl'),
    'typo.fs': effectText('glow.fs').replace('* tint', '* tnit'),
  });
  const check = async (file) => {
    const { status, stdout } = await launch(process.execPath, [MAIN, 'check', file]);
    return { status, stdout: String(stdout) };
  };

  it('wipes from one MP4 to another', async () => {
    for (const [name, colour] of Object.entries({ a: 'red', b: 'blue' }))
      await ffmpeg(`-f lavfi -i color=${colour}:s=64x36:r=25:d=0.2 -pix_fmt yuv420p ${name}.mp4`);
    await converts('a.mp4 out.mp4 --shade wipe.glsl --picture to=b.mp4 --set hasEdge=false');
    const { stdout } = await ffmpeg('-i out.mp4 -pix_fmt rgb24 -f rawvideo -');
    expect(stdout).to.have.length(5 * 64 * 36 * 3);
    const colourAt = (frame, x, y) => {
      const [red, , blue] = stdout.subarray(3 * ((frame * 36 + y) * 64 + x));
      return red > 200 && blue < 50 ? 'red' : blue > 200 && red < 50 ? 'blue' : 'neither';
    };
    // It starts at the bottom left.
    const corners = [0, 2, 4].map((frame) => `${colourAt(frame, 2, 33)} ${colourAt(frame, 61, 2)}`);
    expect(corners).to.deep.equal(['red red', 'blue red', 'blue blue']);
  });

  for (const [name, said] of Object.entries({
    'wipe.glsl':
      'A gl-transition, with Picture to, float progress (0 to 1), float2 direction = 1,0.5',
    'ripple.glsl': 'A Shadertoy image, with Picture iChannel1, float time = 0',
    'emboss.dctl': 'A DCTL, with int reach = 3 (0 to 99)',
  })) {
    it(`checks ${name}`, async () => {
      const { status, stdout } = await check(effectPath(name));
      expect(stdout).to.include(said);
      expect(status).to.equal(0);
    });
  }

  it('places an error in the file', async () => {
    const { status, stdout } = await check('typo.fs');
    expect(stdout).to.include("typo.fs:28:64: error: use of undeclared identifier 'tnit'");
    expect(status).to.equal(1);
  });
});
