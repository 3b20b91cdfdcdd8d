// Joins the parts of the page to the server.
import { coalesced, fetchFrame, fetchPixel, type Frame } from './client.js';
import { Controls } from './controls.js';
import { byId, Choice, element, say } from './dom.js';
import { bindKeys } from './keys.js';
import type { ScopeMode, State } from './protocol.js';
import { showLevels, showPixel } from './readout.js';
import { drawScopes } from './scopes.js';
import { Transport } from './transport.js';
import { Viewer } from './viewer.js';

const COPIED_MS = 1200;
const STALLED_SECONDS = 10;

let state: State | undefined;
let shown: Frame | undefined;
/** Why the last frame could not be made. */
let failure: string | undefined;
let isConnected = true;
let isStalled = false;

function statusOf(): [text: string, mood: string, problem?: [title: string, text: string]] {
  if (!isConnected)
    return ['Stopped', 'bad', ['The preview has stopped', 'Start it again for a new address.']];
  if (isStalled) {
    const advice =
      'If a loop in the effect never ends, nothing can stop it. Mend it, and start the preview again.';
    return ['Stalled', 'bad', [`This frame has taken over ${STALLED_SECONDS} seconds`, advice]];
  }
  if (state?.isBuilding) return ['Building', ''];
  if (state?.problem !== undefined) {
    const kept = state.version > 0 ? 'the last good picture' : 'the picture without it';
    return ['Error', 'bad', [`The effect did not build. This is ${kept}`, state.problem]];
  }
  if (failure !== undefined) return ['Error', 'bad', ['This frame could not be made', failure]];
  return shown && shown.version === state?.version ? ['Live', 'good'] : ['Building', ''];
}

function showStatus(): void {
  const [textContent, className, problem] = statusOf();
  const status = byId('status');
  // A screen reader would announce it at every frame.
  if (status.textContent !== textContent) Object.assign(status, { textContent, className });
  byId('problem').hidden = !problem;
  if (!problem || byId('problem-text').textContent === problem[1]) return;
  [byId('problem-title').textContent, byId('problem-text').textContent] = problem;
}

const readPixel = coalesced(async () => {
  if (!shown || !viewer.point) return;
  showPixel(await fetchPixel(viewer.point).catch(() => undefined));
});

function showScopes(): void {
  if (shown) drawScopes(shown, Number(vectorGain.value));
}

function showFrame(frame: Frame): void {
  shown = frame;
  viewer.show(frame);
  transport.show(frame);
  showScopes();
  showLevels(frame.scopes);
  byId('timing').textContent = frame.milliseconds?.toFixed(1).concat(' ms a frame') ?? '';
  byId<HTMLInputElement>('command').value = frame.command;
  readPixel();
}

function showStall(): void {
  isStalled = true;
  showStatus();
}

const render = coalesced(async () => {
  const stalling = setTimeout(showStall, 1000 * STALLED_SECONDS);
  try {
    const frame = await fetchFrame({
      frame: transport.frame,
      values: controls.values,
      scope: scope.value,
      halvings: viewer.halvings,
      hasBefore: shown?.halvings === viewer.halvings ? shown.frame : undefined,
    });
    failure = undefined;
    if (frame) showFrame(frame);
    else render();
  } catch (error) {
    failure = (error as Error).message;
    transport.play(0);
  }
  clearTimeout(stalling);
  isStalled = false;
  showStatus();
});

function showState(next: State): void {
  const isNew = next.version !== state?.version;
  state = next;
  document.title = `${next.name} · nodencl preview`;
  say('name', next.name);
  say('formats', next.before === next.after ? next.after : `${next.before}  →  ${next.after}`);
  say('device', next.device);
  say('display', next.display);
  byId('display').classList.toggle('hdr', next.isToneMapped);
  byId('notes').replaceChildren(...next.notes.map((note) => element('li', {}, note)));
  transport.rate = next.rate;
  controls.show(next.controls);
  if (isNew) render();
}

const viewer = new Viewer(readPixel, render);
const transport = new Transport(render);
const controls = new Controls(render);
const scope = new Choice<ScopeMode>('scope-mode', 'luma', render);
const vectorGain = new Choice('vector-gain', '1', showScopes);
bindKeys(viewer, transport);
showPixel(undefined);
new ResizeObserver(showScopes).observe(byId('scopes'));

byId('copy').onclick = async () => {
  const command = byId<HTMLInputElement>('command');
  command.select();
  await navigator.clipboard.writeText(command.value);
  byId('copy').textContent = 'Copied';
  setTimeout(() => (byId('copy').textContent = 'Copy'), COPIED_MS);
};

const events = new EventSource('events');
events.onmessage = ({ data }: MessageEvent<string>) => {
  showState(JSON.parse(data) as State);
  showStatus();
};
// Whatever listens on the port next has another token, and should not be sent this one.
events.onerror = () => {
  events.close();
  isConnected = false;
  showStatus();
};
