// Puts the page together. An edit (edit.ts) is the one state: the panels change it, and then they,
// the worker and the microphone are all brought up to date with it.
import { describeGrowl, freshName, showCards, withStyle } from "./cards";
import { busy, clock, complain, find, radio, say } from "./dom";
import {
  choicesOf,
  command,
  DEFAULT_MODEL,
  DEFAULT_SEED,
  editFile,
  History,
  outputNames,
  rounded,
  stem,
  stylesOf,
  type Edit,
} from "./edit";
import { download, isCurveFile, readFile, readSound } from "./files";
import { Lists } from "./lists";
import { Microphone } from "./microphone";
import { Player } from "./player";
import { asRegions, MOST_POINTS, thinned, within } from "./shapes";
import { Sliders } from "./sliders";
import { fetchBytes, Studio } from "./studio";
import { Waveform } from "./waveform";

/** What a loop takes in on either side of its region. */
const LOOP_MARGIN_S = 0.5;
const NOWHERE: Pick<Edit, "where" | "regions" | "points"> = {
  where: "everywhere",
  regions: [],
  points: [],
};

const studio = new Studio();
await studio.start().catch((error: Error) => {
  say(`eve could not start: ${error.message}`, "error");
  throw error;
});
const style = studio.model(DEFAULT_MODEL).defaultStyle;
const history = new History({
  model: DEFAULT_MODEL,
  style,
  amount: 1,
  seed: DEFAULT_SEED,
  params: {},
  ...NOWHERE,
});
const waveform = new Waveform(find("waveform"), history);
const lists = new Lists(studio, history);
const sliders = new Sliders(studio, history);
const looping = find<HTMLInputElement>("loop");
let player: Player | undefined;
let microphone: Microphone | undefined;
let vocalName = "";
let saved = JSON.stringify(history.edit);
let chosen: Promise<void> = Promise.resolve();

const showWhere = radio("where", (value) => {
  const { points } = history.edit;
  const ramp = [0.25, 0.75].map((share, amount) => ({
    time: rounded(share * lists.seconds),
    amount,
  }));
  history.change({
    where: value as Edit["where"],
    points: value === "curve" && !points.length ? ramp : points,
  });
});
const showHeard = radio("heard", (value) => player?.hearClean(value === "clean"));

function showSelection(): void {
  const region =
    history.edit.where === "regions" ? history.edit.regions[lists.selected] : undefined;
  const [start, end] = region
    ? [Math.max(region.start - LOOP_MARGIN_S, 0), region.end + LOOP_MARGIN_S]
    : [0, lists.seconds];
  if (player) player.loop = looping.checked ? [start, end] : undefined;
  lists.show();
  waveform.show(lists.selected);
}

history.onChange = (): void => {
  const { edit } = history;
  showCards(studio, history);
  showWhere(edit.where);
  showSelection();
  sliders.show();
  find("take").textContent = `Take ${edit.seed}`;
  find("command").textContent = command(edit, studio.model(edit.model), studio.styles, vocalName);
  find<HTMLButtonElement>("save-edit").disabled = edit.where === "everywhere";
  for (const way of ["undo", "redo"] as const)
    find<HTMLButtonElement>(way).disabled = !history.can(way);
  const choices = choicesOf(edit, lists.seconds);
  const fetching = stylesOf(edit).some((name) => !studio.has(name));
  chosen = studio.choose(choices, stylesOf(edit));
  if (fetching) void busy("Fetching the style", () => chosen);
  else chosen.catch(complain);
  microphone?.choose(choices).catch(complain);
};

lists.onSelect = waveform.onSelect = (index): void => {
  lists.selected = index;
  showSelection();
};

function showPlace(): void {
  const time = player?.time ?? 0;
  waveform.showTime(time, player?.playing ?? false);
  find("time").textContent = `${clock(time)} / ${clock(lists.seconds)}`;
  find("play").textContent = player?.playing ? "Pause" : "Play";
  find<HTMLMeterElement>("level").value = microphone?.peak ?? 0;
}

function animate(): void {
  if (player?.playing || microphone) showPlace();
  requestAnimationFrame(animate);
}

function seek(seconds: number): void {
  player?.seek(seconds);
  showPlace();
}

function togglePlay(): void {
  if (player?.playing) player.pause();
  else player?.play();
  showPlace();
}

async function openVocal(file: File): Promise<void> {
  const bytes = await readSound(file);
  player?.pause();
  const vocal = await studio.run("openVocal", file.name, bytes).finally(showPlace);
  player?.close();
  player = new Player(studio, vocal);
  player.onStop = (error): void => {
    if (error) complain(error);
    showPlace();
  };
  [vocalName, lists.seconds, lists.selected] = [file.name, vocal.frames / vocal.rate, -1];
  find("vocal-name").textContent = file.name;
  find("vocal-facts").textContent =
    `${vocal.rate / 1000} kHz, ${["mono", "stereo"][vocal.channels - 1] ?? `${vocal.channels} channels`}`;
  find<HTMLInputElement>("zoom").value = "0";
  await waveform.load(vocal.peaks, lists.seconds);
  history.change(NOWHERE);
  showHeard("growled");
  showPlace();
  say(vocal.flaw ? `${file.name}: ${vocal.flaw}; using what could be read` : "");
}

async function learnGrowl(file: File): Promise<void> {
  const { growl, bytes } = await studio.run("learn", file.name, await readSound(file));
  const learnt = {
    name: freshName(studio, stem(file.name)),
    summary: describeGrowl(growl),
    settings: {},
    instrument: false,
    source: file.name,
  };
  await studio.load(learnt.name, bytes);
  studio.styles.push(learnt);
  history.change(withStyle(history.edit, studio, learnt));
  say(
    `${file.name} is now the style ${learnt.name}. If it blurs the melody, raise Keep note under More.`,
  );
}

async function readWhere(file: File): Promise<void> {
  const track = find<HTMLInputElement>("track").value.trim();
  const curve = await studio.run("readCurve", file.name, await readFile(file), track);
  const points = within(curve.points, lists.seconds);
  const found = asRegions({ ...curve, points });
  if (points.every((p) => p.amount === 0))
    throw new Error(`${file.name}: asks for no growl within the vocal's ${clock(lists.seconds)}`);
  const regions = found?.map((r) => ({ ...r, style: studio.style(r.style)?.name ?? "" }));
  history.change(
    regions ? { where: "regions", regions } : { where: "curve", points: thinned(points) },
  );
  const unused = new Set(
    curve.cues.map((cue) => cue.style).filter((word) => word && !(regions && studio.style(word))),
  );
  const notes = [
    unused.size > 0 && `These labels play the main style: ${[...unused].slice(0, 8).join(", ")}.`,
    !regions &&
      points.length > MOST_POINTS &&
      `Its ${points.length} points were thinned to ${history.edit.points.length}.`,
  ];
  say([`Read ${file.name}.`, ...notes.filter(Boolean)].join(" "));
}

async function saveWav(): Promise<void> {
  const edit = JSON.stringify(history.edit);
  await chosen;
  const { bytes, changed, tooHighSeconds } = await studio.run("save");
  download(outputNames(vocalName).wav, bytes);
  saved = edit;
  const high =
    tooHighSeconds > 0.1
      ? `${tooHighSeconds.toFixed(1)} s are sung too high to growl, and were left as they are.`
      : "";
  say(
    changed
      ? high
      : `Nothing was growled: no pitched voice lies where the amount is above 0. ${high}`,
  );
}

async function startMicrophone(): Promise<void> {
  player?.pause();
  microphone = await Microphone.start(studio, complain);
  showMicrophone();
  await microphone.choose(choicesOf(history.edit, lists.seconds));
}

function showMicrophone(): void {
  find("sing").textContent = microphone ? "Stop the microphone" : "Sing through it…";
  find("level").hidden = !microphone;
  showPlace();
}

const openers = {
  vocal: (file: File): Promise<void> => busy(`Reading ${file.name}`, () => openVocal(file)),
  growl: (file: File): Promise<void> => busy(`Analysing ${file.name}`, () => learnGrowl(file)),
  where: (file: File): Promise<void> => busy(`Reading ${file.name}`, () => readWhere(file)),
};

for (const [kind, open] of Object.entries(openers)) {
  const input = find<HTMLInputElement>(`${kind}-file`);
  input.onchange = (): void => {
    for (const file of input.files ?? []) void open(file);
    input.value = "";
  };
}

document.ondragover = (event): void => event.preventDefault();
document.ondrop = async (event): Promise<void> => {
  event.preventDefault();
  const sound = find("styles").contains(event.target as Node) ? openers.growl : openers.vocal;
  const files = [...(event.dataTransfer?.files ?? [])];
  for (const file of files.filter((f) => !isCurveFile(f.name))) await sound(file);
  for (const file of files.filter((f) => isCurveFile(f.name))) await openers.where(file);
};

document.onkeydown = (event): void => {
  const target = event.target as HTMLElement;
  const onWaveform = target === document.body || target === find("waveform");
  const key = event.key.toLowerCase();
  if (target.matches("input[type=number], input[type=text]")) return;
  if ((event.ctrlKey || event.metaKey) && key === "z")
    history.step(event.shiftKey ? "redo" : "undo");
  else if (onWaveform && key === " ") togglePlay();
  else if (onWaveform && key.match(/^arrow(left|right)$/))
    seek((player?.time ?? 0) + (key === "arrowleft" ? -1 : 1));
  else if (
    onWaveform &&
    ["delete", "backspace"].includes(key) &&
    history.edit.where === "regions" &&
    lists.selected >= 0
  )
    lists.remove(lists.selected);
  else return;
  event.preventDefault();
};

onbeforeunload = (event): void => {
  if (JSON.stringify(history.edit) !== saved) event.preventDefault();
};

const actions: Record<string, () => unknown> = {
  play: togglePlay,
  loop: showSelection,
  add: () => lists.add(player?.time ?? 0),
  undo: () => history.step("undo"),
  redo: () => history.step("redo"),
  "another-take": () => history.change({ seed: history.edit.seed + 1 }),
  "save-wav": () => busy("Growling the whole vocal", saveWav),
  "save-edit": () => {
    download(outputNames(vocalName).edit, editFile(history.edit, lists.seconds));
    saved = JSON.stringify(history.edit);
  },
  sing: () => {
    if (!microphone) return find<HTMLDialogElement>("headphones").showModal();
    microphone.stop();
    microphone = undefined;
    showMicrophone();
  },
  "headphones-on": () => busy("Opening the microphone", startMicrophone),
  "message-close": () => say(""),
};
for (const [id, action] of Object.entries(actions))
  find(id).addEventListener("click", () => void action());
find<HTMLInputElement>("zoom").oninput = (): void =>
  waveform.zoom(find<HTMLInputElement>("zoom").valueAsNumber);
waveform.onSeek = seek;
studio.onProgress = (share): void =>
  void (find<HTMLProgressElement>("progress").value = Math.max(share, 0));

await busy("Loading the demo", async () => {
  await openVocal(new File([await fetchBytes("demo.wav")], "demo.wav"));
  find("vocal-facts").textContent = "a synthetic phrase; drop your own vocal anywhere";
  await chosen;
});
find("main").inert = false;
animate();
