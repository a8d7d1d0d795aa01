/** The routes of relwidgets/app/lab/routes.py. */

import { URLExt } from '@jupyterlab/coreutils';
import { ServerConnection } from '@jupyterlab/services';

export interface IPage {
  name: string;
  title: string;
  summary: string;
  /** The part of the course that it belongs to. */
  part: string;
}

export interface ICopy {
  path: string;
  /** Its code is still ours, so it may be run without asking. */
  pristine: boolean;
}

export class Server {
  constructor(private readonly settings: ServerConnection.ISettings) {}

  async pages(): Promise<IPage[]> {
    return (await this.request<{ pages: IPage[] }>('pages')).pages;
  }

  /** The user's copy of a page in `folder`, made if there is none. */
  copy(name: string, folder: string): Promise<ICopy> {
    return this.request('copy', { name, folder });
  }

  /** The notebook that opens a problem file in the workbench, made if there is none. */
  workbench(path: string): Promise<ICopy> {
    return this.request('workbench', { path });
  }

  private async request<T>(route: string, body?: Record<string, string>): Promise<T> {
    const url = URLExt.join(this.settings.baseUrl, 'relwidgets', route);
    const init = body ? { method: 'POST', body: JSON.stringify(body) } : {};
    const response = await ServerConnection.makeRequest(url, init, this.settings);
    if (!response.ok) {
      throw await ServerConnection.ResponseError.create(response);
    }
    return (await response.json()) as T;
  }
}
