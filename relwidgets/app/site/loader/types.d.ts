// What the loader's scripts pass to each other, and find on the page. labextension/check.sh checks them.

/** Made by build.py. Paths start at the site's root. */
interface Plan {
  cells: string[];
  folder: string;
  /** For a module, the archive that has it. */
  archives: Record<string, string>;
  /** The archives that are fetched while Python starts. */
  early: string[];
  /** The archives with kernel/, and with the files that the notebook reads. */
  kernel: string;
  files: string | null;
  pyodide: string;
  worker: string;
  require: string;
  manager: string;
  /** For a widget library, its script without ".js". */
  widgets: Record<string, string>;
}

type ToWorker =
  | { kind: "start"; plan: Plan; root: string }
  | { kind: "ticket"; ticket: string }
  | { kind: "comm"; id: string; number: number; data: string; buffers: ArrayBuffer[]; ticket: string };

type FromWorker =
  | { kind: "progress"; done: number }
  | { kind: "loading" }
  | { kind: "ready"; shown: string[]; needsTickets: boolean }
  | { kind: "failed"; cause: string }
  | { kind: "comm"; message: string; buffers: ArrayBuffer[] }
  | { kind: "handled"; number: number };

declare const SITE: { version: string; files: string[] };
declare const requirejs: {
  (names: string[], found: (...modules: unknown[]) => void, failed: (error: Error) => void): void;
  config(options: object): void;
};
declare function renderMathInElement(element: Element, options: object): void;
interface Window {
  __jupyter_widgets_assets_path__: string;
}
