declare module 'camunda-modeler-plugin-helpers' {
  export function registerBpmnJSPlugin(module: object): void;
  export function registerClientPlugin(plugin: object, type: string): void;
}

declare module 'electron' {
  type Sender = { isDestroyed(): boolean, send(event: string, payload: unknown): void };

  export const ipcMain: { on(event: string, listener: (event: { sender: Sender }, id: string, args: any[]) => void): void };
}
