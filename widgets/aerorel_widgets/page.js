// What every panel needs of the page. The panel is this widget's parent.

const SUPPRESS = "data-lm-suppress-shortcuts";

// JupyterLab takes keys for its own shortcuts unless the focused element itself says no.
// Saving is the one shortcut that should work from a panel.
function keepKeys(listen) {
  listen("keydown", (event) => {
    const saving = (event.ctrlKey || event.metaKey) && event.code === "KeyS";
    event.target.toggleAttribute(SUPPRESS, !saving);
  });
  // A click on the panel's text or picture would otherwise give the keys to the cell.
  listen("pointerdown", (_event, panel) => (panel.tabIndex = -1));
}

function reportBoxes(listen, model) {
  function press(event) {
    const box = event.target.closest("[data-box]");
    if (!box) return;
    event.preventDefault();
    if (!event.repeat) model.send({ box: box.dataset.box });
  }
  listen("click", press);
  listen("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") press(event);
  });
}

// A picture is redrawn whole, so the focus must pass to the box that takes the old one's place.
function keepFocus(listen) {
  listen("focusin", ({ target }, panel) => {
    const boxes = () => [...panel.querySelectorAll("[data-box]")];
    const place = boxes().indexOf(target);
    if (place < 0) return;
    const watcher = new MutationObserver(() => {
      if (target.isConnected) return;
      watcher.disconnect();
      if (document.activeElement === document.body) boxes()[place]?.focus({ preventScroll: true });
    });
    watcher.observe(panel, { childList: true, subtree: true });
    // Removing a box may blur it too, so wait to see which it was.
    const leave = () => setTimeout(() => watcher.disconnect());
    target.addEventListener("blur", leave, { once: true });
  });
}

// The still stands in for the panel whenever no kernel is behind it: see page.py.
async function replaceStill(el, model) {
  const own = await model.widget_manager.get_model(model.get("name"));
  const wake = (awake) => el.classList.toggle("aerorel-awake", awake);
  wake(own.comm_live);
  model.on("comm_live_update", () => wake(own.comm_live));
  model.widget_manager.kernel?.disposed.connect(() => wake(false));
}

async function render({ model, el }) {
  el.style.display = "none";
  const stop = new AbortController();
  // On the window and on the way down, to be ahead of JupyterLab.
  function listen(name, handler) {
    const inPanel = (event) => {
      const panel = el.parentElement;
      if (event.target instanceof Element && panel?.contains(event.target)) handler(event, panel);
    };
    window.addEventListener(name, inPanel, { capture: true, signal: stop.signal });
  }
  keepKeys(listen);
  reportBoxes(listen, model);
  keepFocus(listen);
  await replaceStill(el, model);
  return () => stop.abort();
}

export default { render };
