// The waveform, with the regions or the curve drawn on it.
import WaveSurfer from "wavesurfer.js";
import Envelope, { type EnvelopePoint } from "wavesurfer.js/plugins/envelope";
import Regions, { type Region as Drawn } from "wavesurfer.js/plugins/regions";
import { make } from "./dom";
import { inOrder, rounded, SHORTEST_S, type History } from "./edit";

/** The share that the highest peak fills, which leaves room for the regions' names. */
const HEIGHT = 0.7;
const TINT = "color-mix(in srgb, var(--accent) 18%, transparent)";

export class Waveform {
  onSeek: (seconds: number) => void = () => undefined;
  onSelect: (index: number) => void = () => undefined;

  private surfer: WaveSurfer;
  private regions = Regions.create();
  private envelope = Envelope.create({
    lineColor: "var(--accent)",
    lineWidth: "2",
    dragPointSize: 16,
    dragPointFill: "var(--panel)",
    dragPointStroke: "var(--accent)",
  });
  private stopDragging: (() => void) | undefined;
  private shown = "";
  private drawing = false;
  private seconds = 0;

  constructor(
    private container: HTMLElement,
    private history: History,
  ) {
    this.surfer = WaveSurfer.create({
      container,
      height: "auto",
      barWidth: 2,
      barGap: 1,
      barRadius: 1,
      cursorWidth: 2,
      plugins: [this.regions, this.envelope],
      ...this.colours(),
    });
    matchMedia("(prefers-color-scheme: dark)").onchange = (): void =>
      this.surfer.setOptions(this.colours());
    this.surfer.on("interaction", (seconds) => this.onSeek(seconds));
    this.regions.on("region-created", (drawn) => this.drawing || this.keep(drawn));
    this.regions.on("region-updated", (drawn) => this.keep(drawn));
    this.envelope.on("points-change", (points) => this.keepCurve(points));
    this.regions.on("region-clicked", (drawn) => this.onSelect(Number(drawn.id)));
  }

  private colours(): { waveColor: string; progressColor: string; cursorColor: string } {
    const colour = (name: string): string =>
      getComputedStyle(this.container).getPropertyValue(name);
    return {
      waveColor: colour("--wave"),
      progressColor: colour("--wave-played"),
      cursorColor: colour("--text"),
    };
  }

  async load(peaks: number[], seconds: number): Promise<void> {
    const scale = HEIGHT / Math.max(...peaks, 1e-6);
    await this.surfer.load("", [peaks.map((peak) => scale * peak)], seconds);
    [this.seconds, this.shown] = [seconds, ""];
    this.zoom(0);
  }

  /** From 0, the whole vocal, to 1, about two seconds of it. */
  zoom(share: number): void {
    const factor = Math.max(this.seconds / 2, 1) ** share;
    this.surfer.zoom(share > 0 ? (factor * this.container.clientWidth) / this.seconds : 0);
  }

  showTime(seconds: number, follow: boolean): void {
    if (this.seconds > 0) this.surfer.getRenderer().renderProgress(seconds / this.seconds, follow);
  }

  /** A region that was dragged out or moved. */
  private keep(drawn: Drawn): void {
    const { where, regions: all } = this.history.edit;
    const regions = where === "regions" ? all : [];
    const bounds = {
      start: rounded(drawn.start),
      end: rounded(Math.max(drawn.end, drawn.start + SHORTEST_S)),
    };
    const index = Number(drawn.id);
    const old = regions[index];
    this.shown = "";
    // The library is still using the region that it has just announced.
    queueMicrotask(() => {
      const next = old
        ? regions.with(index, { ...old, ...bounds })
        : [...regions, { ...bounds, amount: 1, style: "" }];
      this.history.change({ where: "regions", regions: next });
      this.onSelect(old ? index : regions.length);
    });
  }

  /** The library also announces the points that it was given, a little later. */
  private keepCurve(drawn: EnvelopePoint[]): void {
    const points = inOrder(drawn.map(({ time, volume }) => ({ time, amount: volume })));
    const { where, points: old } = this.history.edit;
    if (where !== "curve" || JSON.stringify(points) === JSON.stringify(old)) return;
    this.shown = JSON.stringify(points);
    this.history.change({ points });
  }

  show(selected: number): void {
    const { where, regions, points, style } = this.history.edit;
    const wanted = JSON.stringify(where === "curve" ? points : [where, regions, style, selected]);
    if (wanted === this.shown || this.seconds === 0) return;
    this.shown = wanted;
    this.drawing = true;
    this.container.classList.toggle("curve", where === "curve");
    this.regions.clearRegions();
    for (const [index, region] of where === "regions" ? regions.entries() : []) {
      const content = make(
        "span",
        {},
        `${region.style || style} ${Math.round(100 * region.amount)}%`,
      );
      const { start, end } = region;
      const drawn = this.regions.addRegion({
        id: String(index),
        start,
        end,
        content,
        color: TINT,
        minLength: SHORTEST_S,
      });
      if (index === selected) drawn.element?.part.add("selected");
    }
    this.drawing = false;
    if (where === "curve") {
      this.stopDragging?.();
      this.stopDragging = undefined;
      this.envelope.setPoints(points.map(({ time, amount }) => ({ time, volume: amount })));
    } else {
      this.stopDragging ??= this.regions.enableDragSelection({ color: TINT });
    }
  }
}
