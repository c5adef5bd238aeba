// Runs the engine off the main thread. Each message names one of `jobs`, and gets one answer.
import { Engine, type Choices } from "./engine";
import type { CurveFile, Growl, Model, Vocal } from "./types";

const PEAKS = 16000;
const VOCAL = "/tmp/vocal";

let engine: Engine;
let shownShare = 0;

/** The file keeps its name, so that the engine's messages use it. */
function withFile<T>(name: string, bytes: Uint8Array, use: (path: string) => T, keepAs = ""): T {
  const { FS } = engine.wasm;
  const path = /^(-|\.*|dev|tmp|home|proc|report\.json)$/.test(name)
    ? `${name}_`
    : name.replaceAll("/", "_");
  FS.writeFile(path, bytes);
  let kept = false;
  try {
    const result = use(path);
    kept = keepAs !== "";
    return result;
  } finally {
    if (kept) FS.rename(path, keepAs);
    else FS.unlink(path);
  }
}

function collect(path: string): Uint8Array<ArrayBuffer> {
  const bytes = engine.wasm.FS.readFile(path);
  engine.wasm.FS.unlink(path);
  return bytes;
}

const jobs = {
  async start(code: ArrayBuffer): Promise<Model[]> {
    engine = await Engine.start(code, (share) => {
      if (Math.abs(share - shownShare) >= 0.01) postMessage({ share: (shownShare = share) });
    });
    return engine.report<{ models: Model[] }>("report_models").models;
  },
  addStyle: (name: string, bytes: Uint8Array): void => engine.addStyle(name, bytes),
  choose: (choices: Choices): void => engine.choose(choices),
  openVocal: (name: string, bytes: Uint8Array): Vocal =>
    withFile(name, bytes, (path) => engine.report<Vocal>("open_vocal", path, PEAKS), VOCAL),
  readCurve: (name: string, bytes: Uint8Array, track: string): CurveFile =>
    withFile(name, bytes, (path) => engine.report<CurveFile>("report_curve", path, track)),
  learn(name: string, bytes: Uint8Array): { growl: Growl; bytes: Uint8Array } {
    const growl = withFile(name, bytes, (path) => engine.report<Growl>("learn", path));
    return { growl, bytes: collect("learnt.evestyle") };
  },
  play(frame: number, frames: number, channels: number): Float32Array<ArrayBuffer> {
    const first = engine.call("play", frame, frames) / Float32Array.BYTES_PER_ELEMENT;
    return engine.wasm.HEAPF32.slice(first, first + 2 * channels * frames);
  },
  save(): { changed: boolean; tooHighSeconds: number; bytes: Uint8Array<ArrayBuffer> } {
    const report = engine.report<{ changed: boolean; tooHighSeconds: number }>(
      "save",
      VOCAL,
      "/tmp/out.wav",
    );
    return { ...report, bytes: collect("/tmp/out.wav") };
  },
};

export type Jobs = typeof jobs;

onmessage = async ({
  data,
}: MessageEvent<{ id: number; job: keyof Jobs; values: never[] }>): Promise<void> => {
  try {
    const job: (...values: never[]) => unknown = jobs[data.job];
    postMessage({ id: data.id, result: await job(...data.values) });
  } catch (error) {
    postMessage({
      id: data.id,
      error: error instanceof Error ? error.message : "the engine ran out of memory",
    });
  }
};
