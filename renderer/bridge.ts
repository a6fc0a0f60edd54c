/** The window's line to the main process: Electron's preload script when there is one, else a WebSocket. */
import type { Bridge, Params, Reply, RequestName, Result, WindowEvent } from '../preload/protocol';

const DISCONNECTED =
  'The connection to Bantam was lost. Copy any text that you typed in the last moments, then start it again.';

function socketBridge(): Bridge {
  const socket = new WebSocket(`ws://${location.host}${location.pathname}socket`);
  const opened = new Promise((resolve) => (socket.onopen = socket.onerror = resolve));
  const waiting = new Map<number, (reply: Reply) => void>();
  const listeners: ((event: WindowEvent) => void)[] = [];
  let count = 0;
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data) as { event: WindowEvent } | { id: number; reply: Reply };
    if ('event' in message) return listeners.forEach((listener) => listener(message.event));
    waiting.get(message.id)?.(message.reply);
    waiting.delete(message.id);
  };
  socket.onclose = () => {
    for (const settle of waiting.values()) settle({ error: DISCONNECTED });
    for (const listener of listeners) listener({ kind: 'notice', text: DISCONNECTED });
  };
  return {
    async request(name, params) {
      if (socket.readyState === WebSocket.CONNECTING) await opened;
      if (socket.readyState !== WebSocket.OPEN) return { error: DISCONNECTED };
      socket.send(JSON.stringify({ id: ++count, name, params }));
      return new Promise((resolve) => waiting.set(count, resolve));
    },
    listen: (listener) => void listeners.push(listener),
  };
}

const bridge = (window as { bantam?: Bridge }).bantam ?? socketBridge();

export const listen = bridge.listen;

export async function request<N extends RequestName>(name: N, params: Params<N>): Promise<Result<N>> {
  const reply = await bridge.request(name, params);
  if ('error' in reply) throw new Error(reply.error);
  return reply.result as Result<N>;
}
