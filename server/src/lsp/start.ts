import { EngineHost } from './engineHost';

/** The engine's thread starts first, so that it loads while this one loads the protocol. */
export async function startServer(): Promise<void> {
  const engine = new EngineHost();
  const { serve } = await import('./server.js');
  serve(engine);
}
