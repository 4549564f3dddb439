declare module 'camunda-modeler-plugin-helpers' {
  export function registerBpmnJSPlugin(module: object): void;
  export function registerClientPlugin(plugin: object, type: string): void;
}
