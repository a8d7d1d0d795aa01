/** Opens the user's copy of a page, as a notebook or as a dashboard. */

import { showErrorMessage } from '@jupyterlab/apputils';
import type { IDocumentManager } from '@jupyterlab/docmanager';
import type { DocumentRegistry, IDocumentWidget } from '@jupyterlab/docregistry';
import { NotebookActions, NotebookPanel } from '@jupyterlab/notebook';

import type { ICopy, Server } from './server';

export const DASHBOARD = 'Voila Preview';
const NOTEBOOK = 'Notebook';

export class Opener {
  constructor(
    private readonly documents: IDocumentManager,
    private readonly server: Server
  ) {}

  /** A copy has no outputs, so one that holds only our code is run as it opens. */
  notebook(name: string, folder: string): Promise<IDocumentWidget | undefined> {
    return this.reporting(async () => {
      const copy = await this.server.copy(name, folder);
      const isNew = !this.documents.findWidget(copy.path, NOTEBOOK);
      const panel = this.documents.openOrReveal(copy.path, NOTEBOOK);
      if (isNew && copy.pristine && panel instanceof NotebookPanel) {
        run(panel).catch(reason => console.warn(`Could not run ${copy.path}.`, reason));
      }
      return panel;
    });
  }

  dashboard(name: string, folder: string): Promise<IDocumentWidget | undefined> {
    return this.reporting(async () => this.preview(await this.server.copy(name, folder)));
  }

  workbench(problemFile: string): Promise<IDocumentWidget | undefined> {
    return this.reporting(async () => this.preview(await this.server.workbench(problemFile)));
  }

  private preview({ path }: ICopy): IDocumentWidget | undefined {
    if (!this.documents.registry.getWidgetFactory(DASHBOARD)) {
      throw new Error(`Dashboards need Voilà's JupyterLab extension, which is off. Open ${path} as a notebook.`);
    }
    const notebook = this.documents.findWidget(path, NOTEBOOK);
    const place: DocumentRegistry.IOpenOptions = notebook ? { mode: 'split-right', ref: notebook.id } : {};
    return this.documents.openOrReveal(path, DASHBOARD, undefined, place);
  }

  private async reporting<T>(open: () => Promise<T>): Promise<T | undefined> {
    try {
      return await open();
    } catch (reason) {
      void showErrorMessage('Could not open the page', reason as Error);
      return undefined;
    }
  }
}

async function run(panel: NotebookPanel): Promise<void> {
  await Promise.all([panel.context.ready, panel.sessionContext.ready]);
  if (!panel.isDisposed) {
    const code = panel.content.widgets.filter(cell => cell.model.type === 'code');
    await NotebookActions.runCells(panel.content, code, panel.sessionContext);
  }
}
