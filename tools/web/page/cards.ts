// The styles, as cards.
import { capital, find, make, refill } from "./dom";
import { DEFAULT_MODEL, type Edit, type History } from "./edit";
import type { Studio } from "./studio";
import type { Growl, Style } from "./types";

const INSTRUMENT_MODEL = "instrument";

/** A style brings its own settings, and a model that can play it. */
export function withStyle(edit: Edit, studio: Studio, style: Style): Partial<Edit> {
  const suits = studio.model(edit.model).takesStyle && edit.model !== INSTRUMENT_MODEL;
  const model = style.instrument ? INSTRUMENT_MODEL : suits ? edit.model : DEFAULT_MODEL;
  return {
    model,
    style: style.name,
    params: model === edit.model && model !== DEFAULT_MODEL ? edit.params : {},
  };
}

/** A name that no style has yet, and that is safe in a table and in a command. */
export function freshName(studio: Studio, stem: string): string {
  const words = stem.toLowerCase().match(/[a-z0-9]+/g) ?? ["growl"];
  const base = ["my", ...words.filter((word) => word !== "my")].join("-").slice(0, 40);
  let name = base;
  for (let n = 2; studio.style(name); n++) name = `${base}-${n}`;
  return name;
}

export function describeGrowl(growl: Growl): string {
  const pitch = growl.f0_hz ? `at ${Math.round(growl.f0_hz)} Hz` : "with no pitch";
  const pattern = growl.order ? `, repeating every ${growl.order} cycles` : "";
  const warning = growl.hardlyRough ? ". Hardly rough, so it will change little" : "";
  return `${(growl.end - growl.start).toFixed(1)} s from ${growl.start.toFixed(1)} s, ${pitch}${pattern}${warning}`;
}

export function showCards(studio: Studio, history: History): void {
  const first = studio.model(DEFAULT_MODEL).defaultStyle;
  const rank = (style: Style): number =>
    style.name === first ? 0 : style.source ? 3 : style.instrument ? 2 : 1;
  const cards = studio.styles
    .toSorted((a, b) => rank(a) - rank(b))
    .map((style) => {
      const button = make("input", { type: "radio", name: "style", id: `style-${style.name}` });
      button.checked = style.name === history.edit.style;
      button.onchange = (): void => history.change(withStyle(history.edit, studio, style));
      return make(
        "label",
        { className: "card" },
        button,
        make("strong", {}, capital(style.name)),
        make("span", {}, style.summary),
      );
    });
  refill(find("cards"), [...cards, find("own-card")]);
}
