// The browser's side of a LivePanel. Python writes all the HTML, and this file keeps the page in
// step with it, reports clicks and keys, and moves the focus. It knows nothing of reliability.

const REGIONS = ["sheet", "legend", "story", "side"];
const PATIENCE = 2500; // ms
const SET_HERE = new Set(["data-lm-suppress-shortcuts", "tabindex", "open"]);
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function make(tag, className, parent) {
  const element = document.createElement(tag);
  element.className = className;
  parent.append(element);
  return element;
}

// Replacing the HTML whole would lose the focus, the scroll position and half-typed words.
function patch(old, fresh) {
  const olds = [...old.childNodes];
  const freshes = [...fresh.childNodes];
  freshes.forEach((node, place) => {
    const own = olds[place];
    if (!own) {
      old.append(node);
    } else if (own.nodeName !== node.nodeName) {
      own.replaceWith(node);
    } else if (own.nodeType !== Node.ELEMENT_NODE) {
      if (own.data !== node.data) own.data = node.data;
    } else if (!own.isEqualNode(node)) {
      patchAttributes(own, node);
      patch(own, node);
    }
  });
  for (const node of olds.slice(freshes.length)) node.remove();
}

function patchAttributes(own, fresh) {
  for (const name of own.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !SET_HERE.has(name)) own.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    const kept = SET_HERE.has(name) && own.hasAttribute(name);
    if (!kept && own.getAttribute(name) !== value) own.setAttribute(name, value);
  }
  if (own instanceof HTMLInputElement) {
    own.checked = fresh.checked;
    if (own !== document.activeElement) own.value = fresh.value;
  }
}

function centre(element) {
  const box = element.getBoundingClientRect();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

// The schematic: choose a part by mouse or by the arrow keys, and then one of its modes.
class Sheet {
  constructor(frame, model, send) {
    this.send = send;
    this.frame = frame;
    this.model = model;
    this.picture = make("div", "sheet", frame);
    this.rings = make("div", "rings", frame);
    this.menu = make("div", "menu", frame);
    this.menu.hidden = true;
    this.menu.setAttribute("role", "menu");
    this.current = "";
    this.picture.tabIndex = 0;
    this.picture.setAttribute("role", "application");
    this.picture.setAttribute("aria-label", model.get("sheet_help"));
    this.picture.addEventListener("click", (event) => {
      this.open(event.target.closest("[data-part]")?.dataset.part);
    });
    this.picture.addEventListener("keydown", (event) => this.onKey(event));
    this.picture.addEventListener("blur", () => this.ring([]));
    this.menu.addEventListener("keydown", (event) => this.onMenuKey(event));
    this.menu.addEventListener("click", () => this.close());
    this.menu.addEventListener("focusout", (event) => {
      if (!this.menu.contains(event.relatedTarget)) this.menu.hidden = true;
    });
  }

  parts() {
    const all = [...this.picture.querySelectorAll("[data-part]")];
    return all.filter((part) => Object.hasOwn(this.model.get("menus"), part.dataset.part));
  }

  place(element, part) {
    const [x, y] = centre(part);
    const origin = this.frame.getBoundingClientRect();
    element.style.left = `${x - origin.x}px`;
    element.style.top = `${y - origin.y}px`;
  }

  ring(ids) {
    this.rings.replaceChildren();
    for (const part of this.parts().filter((each) => ids.includes(each.dataset.part))) {
      this.place(make("div", "ring", this.rings), part.querySelector("rect") ?? part);
    }
  }

  open(id) {
    const part = this.parts().find((each) => each.dataset.part === id);
    if (!part) return;
    this.current = id;
    this.menu.innerHTML = this.model.get("menus")[id];
    this.menu.hidden = false;
    this.place(this.menu, part);
    const spill = this.menu.offsetLeft + this.menu.offsetWidth - this.frame.offsetWidth;
    if (spill > 0) this.menu.style.left = `${this.menu.offsetLeft - spill}px`;
    this.menu.querySelector("button").focus({ preventScroll: true });
  }

  close() {
    this.picture.focus({ preventScroll: true });
  }

  onKey(event) {
    const parts = this.parts();
    const here = parts.find((part) => part.dataset.part === this.current);
    if (event.key in STEPS) {
      const next = here ? (nearest(here, parts, STEPS[event.key]) ?? here) : parts[0];
      this.current = next.dataset.part;
      this.ring([this.current]);
    } else if (event.key === "Enter" || event.key === " ") {
      this.open((here ?? parts[0]).dataset.part);
    } else if (event.key === "Escape") {
      this.send({ action: "mend" });
    } else {
      return;
    }
    event.preventDefault();
  }

  onMenuKey(event) {
    const buttons = [...this.menu.querySelectorAll("button")];
    if (event.key === "Escape") {
      this.close();
    } else if (event.key in STEPS) {
      const place = buttons.indexOf(event.target) + STEPS[event.key][1];
      buttons.at(place % buttons.length).focus();
      event.preventDefault();
    }
  }
}

// The part that lies nearest in a direction. A step to the side counts double.
function nearest(here, parts, [dx, dy]) {
  const [x, y] = centre(here.querySelector("rect") ?? here);
  const ahead = parts.map((part) => {
    const [u, v] = centre(part.querySelector("rect") ?? part);
    const along = (u - x) * dx + (v - y) * dy;
    return { part, along, cost: along + 2 * Math.abs((u - x) * dy + (v - y) * dx) };
  });
  return ahead.filter(({ along }) => along > 4).toSorted((a, b) => a.cost - b.cost)[0]?.part;
}

// The grid: one row has the focus, and a button with that `data-key` is pressed by its key.
function onGridKey(event, row) {
  const rows = [...row.parentElement.querySelectorAll("[data-row]")];
  const typing = event.target instanceof HTMLInputElement;
  const place = rows.indexOf(row);
  const moves = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: rows.length - 1 };
  // By the key's place too, so that a Russian layout gives the same letters.
  const keys = [event.key.toUpperCase(), event.code.replace(/^Key/, "")];
  const buttons = [...row.querySelectorAll("[data-key]")];
  const button = keys.map((key) => buttons.find((b) => [...b.dataset.key].includes(key))).find(Boolean);
  if (event.ctrlKey || event.metaKey || event.altKey) {
    return;
  } else if (typing && (event.key === "Enter" || event.key === "Escape")) {
    if (event.key === "Escape") event.target.value = event.target.defaultValue;
    // After the key has had its own effect, which may be to take a suggestion from the list.
    setTimeout(() => row.focus());
    return;
  } else if (typing) {
    return;
  } else if (event.key in moves) {
    rows[moves[event.key]]?.focus();
  } else if (event.key === "Enter") {
    row.querySelector("input")?.select();
    row.querySelector("input")?.focus();
  } else if (button) {
    button.click();
  } else {
    return;
  }
  event.preventDefault();
}

function render({ model, el }) {
  const root = make("div", "aerorel-live", el);
  const main = make("div", "main", root);
  const silence = make("div", "silence", root);
  silence.textContent = model.get("no_answer");
  silence.hidden = true;
  let timer = 0;
  function send(message) {
    timer ||= setTimeout(() => (silence.hidden = false), PATIENCE);
    model.send(message);
  }
  const sheet = new Sheet(make("div", "frame", main), model, send);
  const regions = {
    sheet: sheet.picture,
    legend: make("div", "legend", main),
    story: make("div", "story", main),
    side: make("div", "side", root),
  };
  regions.story.setAttribute("aria-live", "polite");

  const updates = REGIONS.map((name) => {
    const update = () => {
      const template = document.createElement("template");
      template.innerHTML = model.get(name);
      patch(regions[name], template.content);
      root.classList.toggle("alone", !model.get("sheet"));
      if (name === "sheet") sheet.ring([]);
      ringRow(document.activeElement);
    };
    model.on(`change:${name}`, update);
    return update;
  });
  function ringRow(element) {
    const row = root.contains(element) && element.closest("[data-row]");
    if (row) sheet.ring(row.dataset.parts.split(" "));
    return row;
  }
  for (const update of updates) update();

  root.addEventListener("click", (event) => {
    const sender = event.target.closest("button[data-send]");
    if (sender) send(JSON.parse(sender.dataset.send));
    if (!(event.target instanceof HTMLInputElement)) event.target.closest("[data-row]")?.focus();
  });
  root.addEventListener("change", ({ target }) => {
    send({ ...JSON.parse(target.dataset.send), value: target.value });
  });
  root.addEventListener("keydown", (event) => {
    const row = event.target.closest("[data-row]");
    if (row) onGridKey(event, row);
  });
  root.addEventListener("focusin", ({ target }) => {
    const row = ringRow(target);
    // Tab stops at one row only, so that it leaves the grid in one step.
    for (const other of row ? row.parentElement.children : []) other.tabIndex = other === row ? 0 : -1;
  });
  model.on("msg:custom", ({ row }) => {
    clearTimeout(timer);
    timer = 0;
    silence.hidden = true;
    [...root.querySelectorAll("[data-row]")].find((each) => each.dataset.row === row)?.focus();
  });
}

export default { render };
