import { setFlagsFromString } from 'node:v8';
import { EngineHost } from './engineHost';

// By default V8 lets a heap grow to four times what is live before it collects. A server is left running beside others.
const HEAP_GROWTH = '--heap-growing-percent=50';

/** The engine's thread starts first, so that it loads while this one loads the protocol. */
export async function startServer(): Promise<void> {
  setFlagsFromString(HEAP_GROWTH);
  const engine = new EngineHost();
  const { serve } = await import('./server.js');
  serve(engine);
}
