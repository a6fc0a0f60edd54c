/** All that Electron's sandboxed window can reach of the main process. */
import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge, WindowEvent } from './protocol';

const bridge: Bridge = {
  request: (name, params) => ipcRenderer.invoke('request', name, params),
  listen: (listener) => void ipcRenderer.on('event', (_, event: WindowEvent) => listener(event)),
};

contextBridge.exposeInMainWorld('bantam', bridge);
