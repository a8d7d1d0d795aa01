// A plot as a file that stands alone: with its title and legend, and its styles written out.

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 12;
const PAINT = [
  "fill", "fill-opacity", "fill-rule", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray",
  "stroke-linejoin", "paint-order", "translate", "opacity", "font-family", "font-size", "font-weight", "text-anchor",
  "dominant-baseline", "display", "visibility",
];

function svgElement(tag, attributes, text = "") {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

function styledCopy(source) {
  const copy = source.cloneNode(true);
  const copies = copy.querySelectorAll("*");
  source.querySelectorAll("*").forEach((node, i) => {
    const style = getComputedStyle(node);
    copies[i].setAttribute("style", PAINT.map((name) => `${name}:${style.getPropertyValue(name)}`).join(";"));
  });
  return copy;
}

function figureSvg(plot) {
  const inner = plot.getBoundingClientRect();
  const frame = new DOMRect(inner.x - MARGIN, inner.y - MARGIN, inner.width + 2 * MARGIN, inner.height + 2 * MARGIN);
  const [width, height] = [Math.ceil(frame.width), Math.ceil(frame.height)];
  const box = (node) => {
    const { left, top, width, height } = node.getBoundingClientRect();
    return { x: left - frame.left, y: top - frame.top, width, height };
  };
  const svg = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  svg.append(svgElement("rect", { width, height, fill: getComputedStyle(plot).backgroundColor }));

  for (const layer of plot.querySelectorAll(".bqplot > svg")) {
    const { x, y } = box(layer);
    const group = svgElement("g", { transform: `translate(${x} ${y})` });
    group.append(...styledCopy(layer).childNodes);
    svg.append(group);
  }

  // Word by word, each where the browser put it, so that wrapping and subscripts carry over.
  for (const block of plot.querySelectorAll(".rw-title, .rw-legend")) {
    const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      const { color, fontFamily, fontSize, fontWeight } = getComputedStyle(node.parentElement);
      const font = { fill: color, "font-family": fontFamily, "font-size": fontSize, "font-weight": fontWeight };
      for (const word of node.data.matchAll(/\S+/g)) {
        const range = new Range();
        range.setStart(node, word.index);
        range.setEnd(node, word.index + word[0].length);
        const at = box(range);
        svg.append(svgElement("text", { x: at.x, y: at.y + 0.8 * at.height, ...font }, word[0]));
      }
    }
  }

  for (const swatch of plot.querySelectorAll(".rw-legend i")) {
    const at = box(swatch);
    const { color, opacity } = getComputedStyle(swatch);
    const [x, y, r] = [at.x + at.width / 2, at.y + at.height / 2, 5];
    const dashes = { solid: "none", dashed: "6 3", dotted: "2 3" }[swatch.dataset.kind];
    const outline = {
      circle: `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
      diamond: `M${x - r} ${y}l${r} ${-r}l${r} ${r}l${-r} ${r}z`,
      "triangle-up": `M${x - r} ${y + r}l${r} ${-2 * r}l${r} ${2 * r}z`,
      cross: `M${x - r} ${y - 2}h3v-3h4v3h3v4h-3v3h-4v-3h-3z`,
    }[swatch.dataset.kind] ?? `M${at.x} ${at.y}h${at.width}v${at.height}h${-at.width}z`;
    const looks = dashes
      ? { d: `M${at.x} ${y}h${at.width}`, stroke: color, "stroke-width": 2.5, "stroke-dasharray": dashes }
      : { d: outline, fill: color };
    svg.append(svgElement("path", { ...looks, opacity }));
  }
  return { text: new XMLSerializer().serializeToString(svg), width, height };
}

// The file's name and its content.
async function figureFile(plot, kind) {
  const words = plot.querySelector(".rw-title").textContent.match(/\p{L}[\p{L}\p{N}]*/gu) ?? ["figure"];
  const name = `${words.slice(0, 8).join("-")}.${kind}`;
  const { text, width, height } = figureSvg(plot);
  if (kind === "svg") return [name, new Blob([text], { type: "image/svg+xml" })];
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(3 * width, 3 * height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return [name, await canvas.convertToBlob()];
}
