// The user's edit, its history, and the same edit as a file and a command for eve-morph.
import type { Choices } from "./engine";
import type { Model, Point, Style } from "./types";

export interface Region {
  start: number;
  end: number;
  amount: number;
  /** "" for the main style. */
  style: string;
}

export interface Edit {
  model: string;
  style: string;
  amount: number;
  seed: number;
  /** Only those that the user has moved; the others are the style's or the model's own. */
  params: Record<string, number>;
  where: "everywhere" | "regions" | "curve";
  regions: Region[];
  points: Point[];
}

export const DEFAULT_MODEL = "morph";
export const DEFAULT_SEED = 1;
export const SHORTEST_S = 0.05;

export function rounded(value: number, digits = 3): number {
  return Number(value.toFixed(digits));
}

/** Rounded, within bounds, and each at a later time than the last. */
export function inOrder(points: Point[]): Point[] {
  let time = -0.001;
  return points
    .toSorted((a, b) => a.time - b.time)
    .map((p) => {
      time = rounded(Math.max(p.time, time + 0.001));
      return { time, amount: rounded(Math.min(Math.max(p.amount, 0), 1)) };
    });
}

export class History {
  onChange: () => void = () => undefined;
  private past: Edit[] = [];
  private future: Edit[] = [];
  private settled: Edit;

  constructor(public edit: Edit) {
    this.settled = edit;
  }

  /** A change that is not `final`, such as a slider in motion, is heard but is no step to undo. */
  change(changes: Partial<Edit>, final = true): void {
    this.edit = { ...this.edit, ...changes };
    if (final && JSON.stringify(this.edit) !== JSON.stringify(this.settled)) {
      this.past.push(this.settled);
      this.future = [];
      this.settled = this.edit;
    }
    this.onChange();
  }

  can(way: "undo" | "redo"): boolean {
    return (way === "undo" ? this.past : this.future).length > 0;
  }

  step(way: "undo" | "redo"): void {
    const [from, to] = way === "undo" ? [this.past, this.future] : [this.future, this.past];
    const edit = from.pop();
    if (!edit) return;
    to.push(this.settled);
    this.edit = this.settled = edit;
    this.onChange();
  }
}

/** The engine reads this same text, so the page and the command cannot differ. */
export function editFile(edit: Edit, seconds: number): string {
  if (edit.where === "everywhere") return "";
  if (edit.where === "regions" && edit.regions.length > 0) {
    const rows = edit.regions.map((r) => `${r.start},${r.end},${r.style},${r.amount}\n`);
    return `start,end,style,amount\n${rows.join("")}`;
  }
  const drawn = edit.where === "curve" ? edit.points : [];
  const end = Math.max(rounded(seconds), drawn.at(-1)?.time ?? 0);
  const points = [{ time: 0, amount: 0 }, ...drawn, { time: end, amount: 0 }];
  return `time,amount\n${points.map((p) => `${p.time},${p.amount}\n`).join("")}`;
}

export function choicesOf(edit: Edit, seconds: number): Choices {
  const { model, style, amount, seed, params } = edit;
  return { model, style, amount, seed, params, where: editFile(edit, seconds) };
}

export function stylesOf(edit: Edit): string[] {
  const names = [edit.style, ...(edit.where === "regions" ? edit.regions.map((r) => r.style) : [])];
  return [...new Set(names)].filter((name) => name !== "");
}

export function stem(name: string): string {
  return name.replace(/(?<=.)\.[^.]*$/, "");
}

/** Without what a browser would change in a download's name, or the command would not find it. */
export function outputNames(vocal: string): { wav: string; edit: string } {
  const safe = stem(vocal).replace(/^[.\s]+|[<>:"/\\|?*~\p{C}]/gu, "_");
  return { wav: `${safe}-growled.wav`, edit: `${safe}-edit.csv` };
}

/** Double quotes where they are safe, since Windows knows no others. */
function quoted(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  if (/^[\p{L}\p{N}_./-]+$/u.test(path)) return path;
  return /["$`\\!%]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`;
}

export function command(edit: Edit, model: Model, styles: Style[], vocal: string): string {
  const names = outputNames(vocal);
  const learn = styles.flatMap(({ name, source }) =>
    source && stylesOf(edit).includes(name)
      ? [`eve-db-add --replace --name ${name} --style ${name} ${quoted(source)}`]
      : [],
  );
  const words = [
    "eve-morph",
    edit.model !== DEFAULT_MODEL && `--model ${edit.model}`,
    edit.style !== model.defaultStyle && `--style ${edit.style}`,
    edit.where !== "everywhere" && `--curve ${quoted(names.edit)}`,
    edit.amount !== 1 && `--amount ${edit.amount}`,
    ...model.params.flatMap(({ name, min, choices }) => {
      const value = edit.params[name];
      return value === undefined ? [] : [`--set ${name}=${choices[value - min] ?? value}`];
    }),
    edit.seed !== DEFAULT_SEED && `--seed ${edit.seed}`,
    quoted(vocal),
    quoted(names.wav),
  ];
  return [...learn, words.filter(Boolean).join(" ")].join("\n");
}
