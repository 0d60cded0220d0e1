// Makes the sliders of deflow.Live. They are in view only while the cell's program answers, which it is asked to do
// every second. So a saved notebook, or one whose kernel has died, shows no dead controls.
function controls(setup) {
  const hideAfter = 5; // questions without an answer
  const giveUpAfter = 30;
  const unseenAfter = 15; // seconds
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

  const root = add(document.currentScript.parentNode, "div", { className: "deflow-live", hidden: true });
  const grid = add(root, "div", {
    style: "display:grid;grid-template-columns:max-content minmax(8em,24em) minmax(12em,1fr);gap:0.4em 1em",
  });
  const state = { Serial: 0, Places: setup.Sliders.map((slider) => slider.Place), Done: false };
  const send = (Ask) => globalThis.gonb_comm?.send(setup.Address, JSON.stringify({ ...state, Ask }));
  const report = () => {
    state.Serial++;
    send(false);
  };

  setup.Sliders.forEach((slider, i) => {
    const id = `${setup.Address}/${i}`;
    add(grid, "label", { htmlFor: id, textContent: slider.Label });
    const input = add(grid, "input", { id, type: "range", max: slider.Texts.length - 1, value: slider.Place });
    input.setAttribute("aria-label", slider.Label);
    const value = add(grid, "span", {});
    const describe = () => {
      value.textContent = slider.Texts[input.valueAsNumber];
      input.setAttribute("aria-valuetext", value.textContent);
    };
    describe();
    input.addEventListener("input", () => {
      describe();
      state.Places[i] = input.valueAsNumber;
      report();
    });
    // The notebook would take the arrow keys to move between cells.
    input.addEventListener("keydown", (event) => event.key.startsWith("Arrow") && event.stopPropagation());
  });

  const footer = add(root, "div", { style: "margin-top:0.6em" });
  const done = add(footer, "button", { textContent: "Done", style: "margin-right:1em;padding:0.2em 1.2em" });
  add(footer, "span", { textContent: setup.Note, style: "opacity:0.7;font-size:0.9em" });
  done.addEventListener("click", () => {
    root.querySelectorAll("input, button").forEach((control) => (control.disabled = true));
    state.Done = true;
    report();
  });

  // "Run All" scrolls on, and would seem to hang on sliders whose note nobody can see.
  let unseen;
  new IntersectionObserver((entries) => {
    clearTimeout(unseen);
    if (!entries.at(-1).isIntersecting) {
      unseen = setTimeout(() => {
        if (state.Serial === 0) {
          state.Unseen = true;
          report();
        }
      }, 1000 * unseenAfter);
    }
  }).observe(root);

  let channel; // GoNB replaces it when it reconnects
  let unanswered = 0;
  const ask = () => {
    if (globalThis.gonb_comm !== channel) {
      channel = globalThis.gonb_comm;
      channel?.subscribe(setup.Address, () => {
        unanswered = 0;
        root.hidden = false;
      });
    }
    root.hidden ||= unanswered >= hideAfter;
    if (unanswered++ < giveUpAfter) {
      send(true);
      setTimeout(ask, 1000);
    }
  };
  ask();
}
