/** Makes links and the theme work in notebooks that use relwidgets. Other documents are left alone. */

import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { IThemeManager } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import type { IDocumentManager } from '@jupyterlab/docmanager';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import { NotebookModel } from '@jupyterlab/notebook';

import { DASHBOARD, type Opener } from './opener';
import type { IPage } from './server';
import { copyTheme, followTheme } from './theme';

const GALLERY = 'index';
const NOTATION = 'notation';
const IMPORT = /^\s*(from|import) relwidgets\b/m;

export function adoptDocuments(
  app: JupyterFrontEnd,
  documents: IDocumentManager,
  themes: IThemeManager | null,
  opener: Opener,
  pages: IPage[]
): void {
  const names = [GALLERY, NOTATION, ...pages.map(page => page.name)];

  /** The path of the notebook that `node` is part of, if it uses relwidgets. */
  function ourPath(node: Node): string | undefined {
    const widget = Array.from(app.shell.widgets('main')).find(each => each.node.contains(node));
    const context = widget && documents.contextForWidget(widget);
    return context && usesRelwidgets(context.model) ? context.localPath : undefined;
  }

  /** A page links to its siblings, which the user may not have copied yet. */
  function followLink(event: MouseEvent, source: Node, inDashboard: boolean): void {
    const link = (event.target as Element).closest?.<HTMLAnchorElement>('a[href*=".ipynb"]');
    const path = link ? ourPath(source) : undefined;
    if (!link || path === undefined) {
      return;
    }
    const folder = PathExt.dirname(path);
    const name = names.find(each => pointsTo(link, folder, `${each}.ipynb`));
    if (name) {
      event.preventDefault();
      event.stopPropagation();
      const onlyRead = name === GALLERY || name === NOTATION;
      void (inDashboard || onlyRead ? opener.dashboard(name, folder) : opener.notebook(name, folder));
    }
  }

  function dashboards(): HTMLIFrameElement[] {
    return Array.from(document.querySelectorAll('iframe')).filter(frame => {
      const path = ourPath(frame);
      return path !== undefined && documents.findWidget(path, DASHBOARD)?.node.contains(frame);
    });
  }

  function adopt(frame: HTMLIFrameElement): void {
    const view = frame.contentWindow;
    if (!view?.document.body?.dataset.voila) {
      return;
    }
    view.addEventListener('click', event => followLink(event, frame, true), true);
    // Voilà frees its kernel on "beforeunload", which a frame does not fire when its tab is closed.
    let unloading = false;
    view.addEventListener('beforeunload', () => (unloading = true));
    view.addEventListener('pagehide', () => unloading || view.dispatchEvent(new Event('beforeunload')), true);
    followTheme(view.document);
  }

  document.addEventListener('click', event => followLink(event, event.target as Node, false), true);
  document.addEventListener(
    'load',
    ({ target }) => target instanceof HTMLIFrameElement && dashboards().includes(target) && adopt(target),
    true
  );
  dashboards().forEach(adopt);
  themes?.themeChanged.connect(() => {
    dashboards().forEach(frame => frame.contentDocument && copyTheme(frame.contentDocument));
  });
}

function usesRelwidgets(model: DocumentRegistry.IModel): boolean {
  const cells = model instanceof NotebookModel ? Array.from(model.cells) : [];
  return cells.some(cell => cell.type === 'code' && IMPORT.test(cell.sharedModel.getSource()));
}

/** JupyterLab rewrites the links of Markdown cells to its download route, but not those of widgets. */
function pointsTo(link: HTMLAnchorElement, folder: string, file: string): boolean {
  const route = `/files/${PathExt.join(folder, file)}`;
  return link.getAttribute('href') === file || decodeURIComponent(link.pathname).endsWith(route);
}
