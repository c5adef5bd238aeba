// Amount, and the model's parameters as its own table gives them.
import { capital, find, make, refill } from "./dom";
import { DEFAULT_MODEL, rounded, type History } from "./edit";
import type { Studio } from "./studio";
import type { Param } from "./types";

const IN_VIEW = ["depth", "effort", "formant"];
const AMOUNT: Param = {
  name: "amount",
  unit: "%",
  summary: "how much of the growl is heard",
  min: 0,
  max: 100,
  initial: 100,
  whole: true,
  choices: [],
};

interface Control {
  element: HTMLElement;
  /** `moved` if the value is the user's, not the style's or the model's. */
  show(value: number, moved: boolean, applies: boolean): void;
}

/** `set` gets undefined to go back to the style's or the model's own value. */
function control(
  param: Param,
  prefix: string,
  set: (value: number | undefined, final: boolean) => void,
): Control {
  const id = `${prefix}${param.name}`;
  const title = capital(param.name.replaceAll("_", " "));
  const step = param.whole ? 1 : 10 ** Math.floor(Math.log10((param.max - param.min) / 100));
  const input = param.choices.length
    ? make(
        "select",
        { id },
        ...param.choices.map((word, i) => new Option(word, String(param.min + i))),
      )
    : make("input", {
        id,
        type: "range",
        min: String(param.min),
        max: String(param.max),
        step: String(step),
      });
  input.setAttribute("aria-describedby", `${id}-hint`);
  input.oninput = (): void => set(Number(input.value), false);
  input.onchange = (): void => set(Number(input.value), true);
  const shown = make("span", { className: "value" });
  const reset = make(
    "button",
    { className: "quiet", ariaLabel: `Reset ${title}`, onclick: () => set(undefined, true) },
    "Reset",
  );
  const head = make("div", {}, make("label", { htmlFor: id }, title), reset, shown);
  const element = make(
    "div",
    { className: "slider" },
    head,
    input,
    make("small", { id: `${id}-hint` }, capital(param.summary)),
  );
  return {
    element,
    show(value, moved, applies): void {
      input.value = String(value);
      input.disabled = !applies;
      reset.hidden = !moved || !applies;
      element.classList.toggle("off", !applies);
      shown.textContent = param.choices.length || !applies ? "" : `${rounded(value)} ${param.unit}`;
    },
  };
}

export class Sliders {
  private amount = control(AMOUNT, "", (value, final) =>
    this.history.change({ amount: (value ?? 100) / 100 }, final),
  );
  private main: Map<Param, Control>;
  private more = new Map<Param, Control>();
  private model = "";

  constructor(
    private studio: Studio,
    private history: History,
  ) {
    this.main = this.controls(
      studio.model(DEFAULT_MODEL).params.filter((p) => IN_VIEW.includes(p.name)),
    );
    find("sliders").append(this.amount.element, ...[...this.main.values()].map((c) => c.element));
    const menu = find<HTMLSelectElement>("model");
    menu.append(...studio.models.map((model) => new Option(model.name)));
    menu.onchange = (): void =>
      history.change({
        model: menu.value,
        style: studio.model(menu.value).defaultStyle,
        params: {},
      });
  }

  private controls(params: Param[], prefix = ""): Map<Param, Control> {
    const set = (name: string, value: number | undefined, final: boolean): void => {
      const others = Object.entries(this.history.edit.params).filter(([key]) => key !== name);
      this.history.change(
        { params: Object.fromEntries(value === undefined ? others : [...others, [name, value]]) },
        final,
      );
    };
    return new Map(
      params.map((p) => [p, control(p, prefix, (value, final) => set(p.name, value, final))]),
    );
  }

  show(): void {
    const { edit } = this.history;
    const model = this.studio.model(edit.model);
    const isDefault = edit.model === DEFAULT_MODEL;
    if (this.model !== edit.model) {
      this.model = find<HTMLSelectElement>("model").value = edit.model;
      find("model-hint").textContent = capital(model.summary);
      this.more = this.controls(
        model.params.filter((p) => !this.main.has(p)),
        "more-",
      );
      refill(
        find("more-sliders"),
        [...this.more.values()].map((c) => c.element),
      );
    }
    const settings = (isDefault && this.studio.style(edit.style)?.settings) || {};
    this.amount.show(100 * edit.amount, edit.amount !== 1, true);
    for (const [param, shown] of [...this.main, ...this.more]) {
      const value = edit.params[param.name] ?? settings[param.name] ?? param.initial;
      shown.show(value, param.name in edit.params, model.params.includes(param));
    }
  }
}
