"use strict";
// Plays the scene that mod.rs writes. Both views follow the CG and its heading, and keep still water level.

const $ = (id) => document.getElementById(id);
const scene = JSON.parse($("scene").textContent);
const { frames, events, pieces } = scene;
const [first, last] = [frames[0][0], frames.at(-1)[0]];
const RADIAN = Math.PI / 180;
/** Seconds for which a moment stays named, and within which two times are the same. */
const [LINGER, SAME] = [1.5, 0.002];
const PIXELS_A_SAMPLE = 4;
let [now, playing, lastTick] = [first, false, 0];

// One more channel: metres along the track since the first frame.
frames.forEach((frame, index) => {
  const before = frames[index - 1];
  frame.push(before ? before.at(-1) + Math.hypot(frame[1] - before[1], frame[2] - before[2]) : 0);
});
scene.channels.push("travelled_m");

/** The channels at a time, between the frames on either side. */
function poseAt(time) {
  const index = Math.min(Math.max(frames.findLastIndex((frame) => frame[0] <= time), 0), frames.length - 2);
  const [before, after] = [frames[index], frames[index + 1]];
  const share = (time - before[0]) / (after[0] - before[0] || 1);
  const between = (name, column) => {
    let change = after[column] - before[column];
    if (name === "yaw_deg") change -= 360 * Math.round(change / 360);
    return [name, before[column] + share * change];
  };
  return Object.fromEntries(scene.channels.map(between));
}

/** Of the water, at a point this far ahead of the CG and to starboard of it. */
function elevation(pose, ahead, aside) {
  const [cos, sin] = [Math.cos(pose.yaw_deg * RADIAN), Math.sin(pose.yaw_deg * RADIAN)];
  const [x, y] = [pose.x_m + ahead * cos - aside * sin, pose.y_m + ahead * sin + aside * cos];
  const grown = Math.min((pose.time_s - scene.ramp[0]) / (scene.ramp[1] - scene.ramp[0]), 1);
  let sum = 0;
  for (const [amplitude, kx, ky, frequency, phase] of scene.waves) {
    sum += amplitude * Math.cos(kx * x + ky * y - frequency * pose.time_s + phase);
  }
  return sum * grown * grown * (3 - 2 * grown);
}

/** A corner of the craft: ahead of the CG, to starboard of it, and above still water. */
function placed(pose, [x, y, z]) {
  const [roll, pitch] = [pose.roll_deg * RADIAN, pose.pitch_deg * RADIAN];
  const down = y * Math.sin(roll) + z * Math.cos(roll);
  return [
    x * Math.cos(pitch) + down * Math.sin(pitch),
    y * Math.cos(roll) - z * Math.sin(roll),
    scene.cgHeight + pose.heave_m + x * Math.sin(pitch) - down * Math.cos(pitch),
  ];
}

const extent = (values) => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
const corners = pieces.flatMap((piece) => piece.corners);
const body = [0, 1, 2].map((axis) => extent(corners.map((corner) => corner[axis])));

/** The heights to keep in view: the craft wherever it heaves, and nearly every crest and trough. */
const heights = (() => {
  const heave = extent(frames.map((frame) => frame[scene.channels.indexOf("heave_m")]));
  const crest = 2.5 * Math.sqrt(scene.waves.reduce((sum, [amplitude]) => sum + amplitude ** 2 / 2, 0));
  // A run that diverges must not shrink the craft to a dot.
  const most = 2 * crest + Math.max(...body.map(([low, high]) => high - low));
  const top = scene.cgHeight + Math.min(heave[1], most) - body[2][0];
  const bottom = scene.cgHeight + Math.max(heave[0], -most) - body[2][1];
  return [Math.min(bottom, -crest), Math.max(top, crest)];
})();

/** A canvas's pen, wiped, that draws in CSS pixels. */
function paper(canvas) {
  const [width, height, fine] = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
  [canvas.width, canvas.height] = [width * fine, height * fine];
  const pen = canvas.getContext("2d");
  pen.scale(fine, fine);
  pen.lineJoin = "round";
  pen.font = "12px system-ui, sans-serif";
  return { pen, width, height };
}

function trace(pen, points, { fill, colour, edge = 1, dashes = [] }) {
  pen.beginPath();
  if (points.length === 1) pen.arc(...points[0], 3, 0, 2 * Math.PI);
  else points.forEach((point) => pen.lineTo(...point));
  if (fill) {
    pen.closePath();
    pen.fillStyle = fill;
    pen.fill();
  }
  if (colour) {
    pen.setLineDash(dashes);
    [pen.strokeStyle, pen.lineWidth] = [colour, edge];
    pen.stroke();
  }
}

/** `across` is the craft's axis that runs to the right: 0 from starboard, and 1 from astern. */
function drawView(canvas, across, pose, active) {
  const { pen, width, height } = paper(canvas);
  const [low, high] = body[across];
  const scale = Math.min(width / (1.5 * (high - low) + 0.1), height / (1.3 * (heights[1] - heights[0]) + 0.1));
  const [middle, level] = [(low + high) / 2, (heights[0] + heights[1]) / 2];
  const seen = (along, up) => [width / 2 + (along - middle) * scale, height / 2 - (up - level) * scale];
  const surface = (offset) =>
    Array.from({ length: Math.ceil(width / PIXELS_A_SAMPLE) + 1 }, (_, sample) => {
      const along = middle + (sample * PIXELS_A_SAMPLE - width / 2) / scale;
      return seen(along, across ? elevation(pose, offset, along) : elevation(pose, along, offset));
    });
  const cut = surface(0);
  trace(pen, [...cut, [width, height], [0, height]], { fill: "rgba(86,180,233,.22)" });
  trace(pen, [0, width].map((x) => [x, seen(0, 0)[1]]), { colour: "#8b96a3", dashes: [6, 5] });
  for (const end of body[1 - across]) trace(pen, surface(end), { colour: "rgba(86,180,233,.6)" });
  for (const piece of pieces) {
    const alarm = active.findLast((event) => event.part !== null && event.part === piece.part);
    const points = piece.corners.map((corner) => placed(pose, corner)).map((at) => seen(at[across], at[2]));
    trace(pen, points, alarm ? { fill: alarm.colour.replace(/,1\)$/, ",.5)"), colour: alarm.colour, edge: piece.edge } : piece);
  }
  trace(pen, cut, { colour: "#2b8fcb", edge: 2 });

  // Posts that stand still in the sea show the craft's speed, even in calm water.
  const metres = 10 ** Math.floor(Math.log10(width / scale / 3));
  if (!across) {
    const spacing = 5 * metres;
    const passed = pose.travelled_m % spacing;
    for (let along = -passed - 6 * spacing; along < 6 * spacing; along += spacing) {
      trace(pen, [height - 8, height].map((y) => [seen(along, 0)[0], y]), { colour: "#566372" });
    }
  }
  trace(pen, [width - 10 - metres * scale, width - 10].map((x) => [x, 22]), { colour: "#566372", edge: 2 });
  [pen.fillStyle, pen.textAlign] = ["#566372", "right"];
  pen.fillText(`${+metres.toPrecision(1)} m`, width - 10, 16);
}

function drawMarks() {
  const { pen, width, height } = paper($("marks"));
  const x = (time) => Math.min(((time - first) / (last - first)) * width, width - 2);
  for (const event of events) {
    const [top, depth] = event.lane === null ? [0, height] : [(event.lane * height) / 3, height / 3 - 1];
    pen.fillStyle = event.colour;
    pen.fillRect(x(event.start), top, Math.max(x(event.end) - x(event.start), 2), depth);
  }
}

function show(time) {
  now = Math.min(Math.max(time, first), last);
  const pose = poseAt(now);
  const active = events.filter(({ start, end, part }) => start - SAME <= now && now <= end + (part === null ? LINGER : 0.05));
  drawView($("side"), 0, pose, active);
  drawView($("stern"), 1, pose, active);
  $("time").value = now;
  $("cursor").style.left = `${(100 * (now - first)) / (last - first)}%`;
  const fixed = (value, decimals) => (+value.toFixed(decimals) + 0).toFixed(decimals);
  $("readout").value =
    `${fixed(now, 2)} s · ${fixed(pose.speed_m_s / scene.knot, 1)} kn · wave ${fixed(elevation(pose, 0, 0), 2)} m · ` +
    `roll ${fixed(pose.roll_deg, 1)}° · pitch ${fixed(pose.pitch_deg, 1)}°`;
  const badge = (event) => {
    const span = Object.assign(document.createElement("span"), { textContent: event.label });
    span.style.borderColor = event.colour;
    return span;
  };
  $("happening").replaceChildren(...active.toReversed().map(badge));
}

function tick(clock) {
  if (!playing) return;
  // A tab that was hidden goes on from where it was.
  show(now + Math.min(Math.max(clock - lastTick, 0) / 1000, 0.2) * $("rate").value);
  lastTick = clock;
  if (now < last) requestAnimationFrame(tick);
  else play(false);
}

function play(on) {
  const starts = on && !playing;
  playing = on;
  $("play").textContent = on ? "Pause" : "Play";
  if (!starts) return;
  if (now >= last) show(first);
  lastTick = performance.now();
  requestAnimationFrame(tick);
}

function jump(event) {
  if (!event) return;
  play(false);
  show(event.start);
}

function seek(click) {
  const { left, width } = click.currentTarget.getBoundingClientRect();
  show(first + ((last - first) * (click.clientX - left)) / width);
}

function redraw() {
  drawMarks();
  show(now);
}

Object.assign($("time"), { min: first, max: last, oninput: () => show(+$("time").value) });
$("play").onclick = () => play(!playing);
$("earlier").onclick = () => jump(events.findLast((event) => event.start < now - SAME));
$("later").onclick = () => jump(events.find((event) => event.start > now + SAME));
$("earlier").disabled = $("later").disabled = events.length === 0;
$("axis").onclick = $("marks").onclick = seek;
onresize = redraw;
onhashchange = () => {
  const asked = parseFloat(new URLSearchParams(location.hash.slice(1)).get("t"));
  now = Number.isFinite(asked) ? asked : now;
  redraw();
};
onhashchange();
