// The browser's end of plots/pointer.py: where, within its plot's axes, the pointer is pressed.

function follow(plot, model, signal) {
  let last; // the place last reported, while the pointer is down
  let area; // measured once, so that a legend that wraps anew cannot shake the point
  let count = 0; // the same place twice must still be a change
  const report = (place, held) => {
    last = place;
    model.set("at", [...place, Number(held), count++]);
    model.save_changes(); // ipywidgets keeps back all but the latest while the kernel is busy
  };
  const place = ({ clientX, clientY }) => [(clientX - area.left) / area.width, (area.bottom - clientY) / area.height];
  const on = (name, react) => plot.addEventListener(name, react, { signal });

  on("pointerdown", (event) => {
    const axes = event.target.closest(".bqplot")?.querySelector(".plotarea_background");
    if (!axes || event.button || !event.isPrimary) return;
    area = axes.getBoundingClientRect();
    if (!place(event).every((part) => part > -0.03 && part < 1.03)) return;
    plot.setPointerCapture(event.pointerId);
    last = undefined;
    if (event.pointerType !== "touch") report(place(event), true); // a finger may only mean to scroll
  });
  on("pointermove", (event) => plot.hasPointerCapture(event.pointerId) && report(place(event), true));
  on("pointerup", (event) => plot.hasPointerCapture(event.pointerId) && report(place(event), false));
  on("pointercancel", () => last && report(last, false));
}

export default {
  render({ model, el }) {
    const stop = new AbortController();
    // The view is rendered before it joins the plot.
    const start = () => {
      const plot = el.closest(".rw-plot");
      if (plot) follow(plot, model, stop.signal);
      else if (!stop.signal.aborted) setTimeout(start, 30);
    };
    start();
    return () => stop.abort();
  },
};
