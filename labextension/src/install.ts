/** The commands, and their places in the launcher, the palette and the menus. */

import type { JupyterFrontEnd } from '@jupyterlab/application';
import { ICommandPalette, IThemeManager } from '@jupyterlab/apputils';
import { IDocumentManager } from '@jupyterlab/docmanager';
import { IFileBrowserFactory } from '@jupyterlab/filebrowser';
import { ILauncher } from '@jupyterlab/launcher';

import { adoptDocuments } from './documents';
import { pageIcon } from './icons';
import { Opener } from './opener';
import { type IPage, Server } from './server';
import { showStillCopies } from './still';

const CATEGORY = 'Reliability';
const CARD = `.jp-LauncherCard[data-category^="${CATEGORY}: "]`;
const OPEN = 'relwidgets:open';
const OPEN_DASHBOARD = 'relwidgets:open-dashboard';
const OPEN_PROBLEM = 'relwidgets:open-problem';

export async function install(app: JupyterFrontEnd): Promise<void> {
  const server = new Server(app.serviceManager.serverSettings);
  const [pages, documents, browsers, launcher, palette, themes] = await Promise.all([
    server.pages(),
    app.resolveRequiredService(IDocumentManager),
    app.resolveOptionalService(IFileBrowserFactory),
    app.resolveOptionalService(ILauncher),
    app.resolveOptionalService(ICommandPalette),
    app.resolveOptionalService(IThemeManager)
  ]);
  const opener = new Opener(documents, server);
  const local = (path: string): string => app.serviceManager.contents.localPath(path);

  type Args = { readonly [key: string]: unknown };
  const folder = ({ cwd }: Args): string =>
    local(typeof cwd === 'string' ? cwd : (browsers?.tracker.currentWidget?.model.path ?? ''));
  const clickedCard = (): string | null | undefined =>
    app.contextMenuHitTest(node => node.matches(CARD))?.querySelector('.jp-LauncherCard-label')?.textContent;
  const pageOf = ({ name }: Args): IPage | undefined =>
    pages.find(page => (name ? page.name === name : page.title === clickedCard()));
  const describedBy = {
    args: { type: 'object', properties: { name: { type: 'string' }, cwd: { type: 'string' } } }
  };

  app.commands.addCommand(OPEN, {
    label: args => pageOf(args)?.title ?? 'Open a Lesson',
    caption: args => pageOf(args)?.summary ?? '',
    icon: args => pageIcon(pageOf(args)?.name ?? ''),
    describedBy,
    execute: args => opener.notebook(pageOf(args)?.name ?? '', folder(args))
  });
  app.commands.addCommand(OPEN_DASHBOARD, {
    label: args => (args.name ? `${pageOf(args)?.title} (dashboard)` : 'Open as a Dashboard'),
    describedBy,
    execute: args => opener.dashboard(pageOf(args)?.name ?? '', folder(args))
  });
  pages.forEach(({ name, part }, rank) => {
    // A section takes the least rank of its cards. JupyterLab's own have 0 for notebooks and 20 for consoles.
    const categoryRank = 10 + rank / pages.length;
    launcher?.add({ command: OPEN, args: { name }, category: `${CATEGORY}: ${part}`, categoryRank, rank });
    for (const command of [OPEN, OPEN_DASHBOARD]) {
      palette?.addItem({ command, args: { name }, category: CATEGORY, rank });
    }
  });
  app.contextMenu.addItem({ command: OPEN_DASHBOARD, selector: CARD, rank: 0 });

  const selectedProblems = (): string[] =>
    Array.from(browsers?.tracker.currentWidget?.selectedItems() ?? [])
      .filter(item => item.type === 'file' && /\.toml$/i.test(item.name))
      .map(item => local(item.path));
  app.commands.addCommand(OPEN_PROBLEM, {
    label: 'Open in the Reliability Workbench',
    icon: pageIcon('workbench').bindprops({ stylesheet: 'menuItem' }),
    describedBy: { args: { type: 'object', properties: {} } },
    isVisible: () => selectedProblems().length > 0,
    execute: () => Promise.all(selectedProblems().map(path => opener.workbench(path)))
  });
  app.contextMenu.addItem({ command: OPEN_PROBLEM, selector: '.jp-DirListing-item[data-isdir="false"]', rank: 1.2 });

  adoptDocuments(app, documents, themes, opener, pages);
  showStillCopies(app);
}
