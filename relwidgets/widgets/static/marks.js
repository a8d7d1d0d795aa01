// In a drag most marks only move. bqplot would restyle every element, rewrite every label, start a transition
// for each and rebuild its legend, and the browser would then lay out and paint all of them again.

const MOVING = ["x", "y", "text"];

// For each kind of mark: its elements, and how they follow their data. Even an equal value costs a layout.
// A transition that an earlier drawing left waiting would put the old place back, so it is interrupted.
const FOLLOWERS = {
  Lines: [".curve", (view, curves) =>
    curves.select(".line").interrupt("update_line_xy").each(function ({ values }) {
      setIfNew(this, "d", view.line(values) ?? "");
    })],
  Scatter: [".object_grp", ({ scales }, points) =>
    points.interrupt("update_position").each(function ({ x, y }) {
      setIfNew(this, "transform", `translate(${scales.x.scale(x)}, ${scales.y.scale(y)})`);
    })],
  // A listener of bqplot's own places them.
  Label: [".object_grp", (view, labels) =>
    labels.select(".label").each(function ({ text }) {
      if (this.textContent !== text) this.textContent = text;
    })],
};

function setIfNew(node, name, value) {
  if (node.getAttribute(name) !== value) node.setAttribute(name, value);
}

// Any other change, and any in the number of elements, is still drawn by bqplot.
function hasten(view) {
  const { model, parent, draw } = view;
  const [selector, follow] = FOLLOWERS[model.get("_view_name")];
  model.off("data_updated", parent.update_legend); // ours is in the plot's header
  view.draw = (animate) => {
    const elements = view.d3el.selectAll(selector);
    const onlyMoved = Object.keys(model.changed).every((name) => MOVING.includes(name));
    if (onlyMoved && elements.size() && elements.size() === model.mark_data.length) follow(view, elements.data(model.mark_data));
    else draw.call(view, animate);
  };
}

function hastenIfMark(model) {
  if (!Object.hasOwn(FOLLOWERS, model.get("_view_name"))) return;
  for (const made of Object.values(model.views ?? {})) made.then((view) => Object.hasOwn(view, "draw") || hasten(view), () => {});
}
