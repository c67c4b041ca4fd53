// The only way that the page makes elements. Strings become text nodes, never markup.

export type Child = Node | string | false | undefined | readonly Child[];

type Tag = keyof HTMLElementTagNameMap;

/** `selector` is a tag and its classes, as in "span.chip.failed". */
export function html(selector: Tag | `${Tag}.${string}`, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  return append(element, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]): SVGElement {
  return append(set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), children);
}

type Attributes = Readonly<Record<string, string | number | boolean>>;

export function set<E extends Element>(element: E, attributes: Attributes): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** The content security policy allows no `style` attribute. */
export function styled(element: HTMLElement, properties: Readonly<Record<string, string>>): HTMLElement {
  for (const [name, value] of Object.entries(properties)) element.style.setProperty(name, value);
  return element;
}

function append<E extends Element>(element: E, children: readonly Child[]): E {
  for (const child of children) {
    if (typeof child === "string" || child instanceof Node) element.append(child);
    else if (child) append(element, child);
  }
  return element;
}

const FOCUSABLE = "a, button";

/** A part of the page that is redrawn only when its data changes, and then keeps its scrolling and its focus. */
export class Region {
  #drawnFrom: string | undefined;

  constructor(readonly element: HTMLElement = html("div.region")) {}

  /** `data` is all that `draw` depends on. */
  update(data: unknown, draw: () => Child): void {
    const key = JSON.stringify([data]);
    if (key === this.#drawnFrom) return;
    this.#drawnFrom = key;
    const offsets = this.#all(".scroll").map(({ scrollLeft, scrollTop }) => ({ left: scrollLeft, top: scrollTop }));
    const focused = this.#all(FOCUSABLE).indexOf(document.activeElement as HTMLElement);
    this.element.replaceChildren(...append(html("div"), [draw()]).childNodes);
    this.#all(".scroll").forEach((scrolled, index) => scrolled.scrollTo(offsets[index]));
    this.#all(FOCUSABLE)[focused]?.focus({ preventScroll: true });
  }

  #all(selector: string): HTMLElement[] {
    return [...this.element.querySelectorAll<HTMLElement>(selector)];
  }
}
