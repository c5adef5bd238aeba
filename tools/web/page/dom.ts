// Small helpers for the document. Text only ever goes in as text.

export function find<T extends HTMLElement = HTMLElement>(id: string): T {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no '${id}'`);
  return element as T;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Replace the children, and give the focus back to the one with the same id. */
export function refill(parent: HTMLElement, children: Node[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  parent.replaceChildren(...children);
  if (focused) document.getElementById(focused)?.focus();
}

export function radio(name: string, onChoose: (value: string) => void): (value: string) => void {
  const buttons = [...document.querySelectorAll<HTMLInputElement>(`input[name=${name}]`)];
  for (const button of buttons) button.onchange = (): void => onChoose(button.value);
  return (value) => buttons.forEach((button) => (button.checked = button.value === value));
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function clock(seconds: number): string {
  const tenths = Math.floor(10 * seconds);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

export function say(text: string, kind: "note" | "error" = "note"): void {
  find("message").hidden = text === "";
  find("message").className = kind;
  find("message-text").textContent = text;
}

export function complain(error: unknown): void {
  say(error instanceof Error ? error.message : String(error), "error");
}

let jobs = 0;

/** Show a bar while the work lasts, and its error if it fails. */
export async function busy(what: string, work: () => Promise<void>): Promise<void> {
  jobs++;
  find("busy-text").textContent = what;
  find("progress").removeAttribute("value");
  find("busy").hidden = false;
  await work().catch(complain);
  find("busy").hidden = --jobs === 0;
}
