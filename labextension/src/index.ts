import type { JupyterFrontEndPlugin } from '@jupyterlab/application';

// Voilà loads every installed extension but lacks JupyterLab's packages, so this module imports none.
const plugin: JupyterFrontEndPlugin<void> = {
  id: 'relwidgets:launcher',
  description: 'Opens the relwidgets lessons and the workbench.',
  autoStart: true,
  activate: app => {
    if (app.name !== 'Voila') {
      import('./install')
        .then(({ install }) => install(app))
        .catch(reason => console.warn('relwidgets could not add its lessons to the launcher.', reason));
    }
  }
};

export default plugin;
