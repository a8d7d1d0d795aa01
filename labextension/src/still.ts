/** In a reopened notebook a dashboard's widgets are gone. This shows its stored numbers in their place. */

import type { JupyterFrontEnd } from '@jupyterlab/application';
import { NotebookPanel } from '@jupyterlab/notebook';

const MARK = 'A still copy of a dashboard';
const LOST = 'Error displaying widget';
// The widget renderer gives no signal, and watching the page for changes would slow every drag.
const INTERVAL = 1000;

interface IHasOutputs {
  outputArea?: {
    model: { get(index: number): { data: Record<string, unknown> } | undefined };
    widgets: readonly { node: HTMLElement }[];
  };
}

export function showStillCopies(app: JupyterFrontEnd): void {
  window.setInterval(() => {
    const panel = app.shell.currentWidget;
    const cells = panel instanceof NotebookPanel ? (panel.content.widgets as readonly IHasOutputs[]) : [];
    for (const { outputArea } of cells) {
      outputArea?.widgets.forEach(({ node }, index) => {
        const output = node.querySelector<HTMLElement>(':scope > .jp-OutputArea-output');
        const text = String(outputArea.model.get(index)?.data['text/plain'] ?? '');
        if (output && !output.firstElementChild && output.textContent?.startsWith(LOST) && text.includes(MARK)) {
          const copy = Object.assign(document.createElement('div'), { textContent: text });
          copy.style.whiteSpace = 'pre-wrap';
          output.replaceChildren(copy);
        }
      });
    }
  }, INTERVAL);
}
