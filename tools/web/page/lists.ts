// The regions or the curve's points as rows of fields, for exact values and for the keyboard.
import { capital, find, make, refill } from "./dom";
import { inOrder, rounded, SHORTEST_S, type History, type Region } from "./edit";
import type { Studio } from "./studio";
import type { Point } from "./types";

const NEW_REGION_S = 1;

const HINTS = {
  everywhere: "Everything that is sung is growled. Drag on the waveform to growl only there.",
  regions: "Drag on the waveform to add a region, its middle to move it, and an edge to resize it.",
  curve:
    "Double-click or hold on the waveform to add a point. Drag it to move it, or off the top to delete it.",
};

function field(
  id: string,
  title: string,
  value: number,
  range: [number, number],
  set: (value: number) => void,
): HTMLElement {
  const input = make("input", { id, type: "number", step: "any", value: String(rounded(value)) });
  input.onchange = (): void => {
    const typed = Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : value;
    input.value = String(rounded(Math.min(Math.max(typed, range[0]), range[1])));
    // By then a Tab has moved the focus, which the new rows keep.
    setTimeout(() => set(input.valueAsNumber));
  };
  return make("label", {}, make("small", {}, title), input);
}

export class Lists {
  /** The region that Loop repeats; -1 for none. */
  selected = -1;
  seconds = 0;
  onSelect: (index: number) => void = () => undefined;
  private shown = "";

  constructor(
    private studio: Studio,
    private history: History,
  ) {}

  add(time: number): void {
    const { where, regions, points } = this.history.edit;
    if (where === "curve") return this.setPoints([...points, { time: rounded(time), amount: 1 }]);
    const start = rounded(Math.max(Math.min(time, this.seconds - NEW_REGION_S), 0));
    const region = {
      start,
      end: rounded(Math.min(start + NEW_REGION_S, this.seconds)),
      amount: 1,
      style: "",
    };
    this.history.change({
      where: "regions",
      regions: [...(where === "regions" ? regions : []), region],
    });
    this.onSelect(this.history.edit.regions.length - 1);
  }

  remove(index: number): void {
    const { where, regions, points } = this.history.edit;
    this.selected = -1;
    if (where === "curve") this.setPoints(points.toSpliced(index, 1));
    if (where === "regions") this.history.change({ regions: regions.toSpliced(index, 1) });
  }

  private setPoints(points: Point[]): void {
    this.history.change({ points: inOrder(points) });
  }

  private row(noun: string, index: number, fields: HTMLElement[]): HTMLElement {
    const name = `${noun} ${index + 1}`;
    const remove = make("button", { className: "quiet", ariaLabel: `Delete ${name}` }, "Delete");
    remove.onclick = (): void => {
      this.remove(index);
      find("add").focus();
    };
    return make(
      "div",
      { className: `row ${noun}`, role: "group", ariaLabel: capital(name) },
      ...fields,
      remove,
    );
  }

  private regionRow(region: Region, index: number): HTMLElement {
    const set = (changes: Partial<Region>): void =>
      this.history.change({
        regions: this.history.edit.regions.map((r, i) => (i === index ? { ...r, ...changes } : r)),
      });
    const kind = this.studio.style(this.history.edit.style)?.instrument ?? false;
    const names = this.studio.styles
      .filter((s) => s.instrument === kind || s.name === region.style)
      .map((s) => s.name);
    const menu = make(
      "select",
      { id: `region-style-${index}` },
      new Option("Main style", ""),
      ...names.map((n) => new Option(capital(n), n)),
    );
    menu.value = region.style;
    menu.disabled = !this.studio.model(this.history.edit.model).takesStyle;
    menu.onchange = (): void => set({ style: menu.value });
    const row = this.row("region", index, [
      field(`start-${index}`, "From, s", region.start, [0, region.end - SHORTEST_S], (start) =>
        set({ start }),
      ),
      field(`end-${index}`, "To, s", region.end, [region.start + SHORTEST_S, this.seconds], (end) =>
        set({ end }),
      ),
      make("label", {}, make("small", {}, "Style"), menu),
      field(`amount-${index}`, "Amount, %", 100 * region.amount, [0, 100], (percent) =>
        set({ amount: rounded(percent / 100) }),
      ),
    ]);
    row.addEventListener("focusin", () => this.onSelect(index));
    return row;
  }

  private pointRow(point: Point, index: number): HTMLElement {
    const set = (changes: Partial<Point>): void =>
      this.setPoints(
        this.history.edit.points.map((p, i) => (i === index ? { ...p, ...changes } : p)),
      );
    return this.row("point", index, [
      field(`time-${index}`, "At, s", point.time, [0, this.seconds], (time) => set({ time })),
      field(`amount-${index}`, "Amount, %", 100 * point.amount, [0, 100], (percent) =>
        set({ amount: rounded(percent / 100) }),
      ),
    ]);
  }

  show(): void {
    const { where, regions, points, model, style } = this.history.edit;
    const ignored =
      where === "regions" && !this.studio.model(model).takesStyle && regions.some((r) => r.style);
    find("where-hint").textContent =
      HINTS[where] +
      (ignored ? ` The model ${model} takes no style, so the regions' styles do nothing.` : "");
    find("add").textContent = where === "curve" ? "Add a point" : "Add a region";
    const wanted = JSON.stringify([
      where,
      regions,
      points,
      model,
      style,
      this.seconds,
      this.studio.styles.length,
    ]);
    if (wanted !== this.shown) {
      this.shown = wanted;
      const rows = {
        everywhere: () => [],
        regions: () => regions.map((r, i) => this.regionRow(r, i)),
        curve: () => points.map((p, i) => this.pointRow(p, i)),
      };
      refill(find("rows"), rows[where]());
    }
    [...find("rows").children].forEach((row, i) =>
      row.classList.toggle("selected", where === "regions" && i === this.selected),
    );
  }
}
