/** The parts of Home Assistant's frontend that the card uses. */

export interface Locale {
  language: string;
  number_format: string;
  time_format: string;
  time_zone: "local" | "server";
}

export interface Connection {
  connected: boolean;
  subscribeMessage<T>(
    callback: (event: T) => void,
    message: { type: string },
    options: { resubscribe: boolean },
  ): Promise<() => Promise<void>>;
  addEventListener(type: "ready" | "disconnected", listener: () => void): void;
}

export interface Hass {
  connection: Connection;
  connected: boolean;
  locale: Locale;
  config: { state: string; time_zone: string; unit_system: { temperature: string; volume: string } };
  user?: { is_admin: boolean };
  states: Record<string, { state: string }>;
  entities: Record<string, { entity_id: string; device_id?: string; platform?: string; translation_key?: string }>;
  localize(key: string): string;
  loadBackendTranslation(category: string, integration: string): Promise<unknown>;
  callWS<T>(message: object): Promise<T>;
  callService(domain: string, service: string, data: object): Promise<unknown>;
}

export function fire(from: EventTarget, type: string, detail: object): void {
  from.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

export function navigate(path: string): void {
  history.pushState(null, "", path);
  fire(window, "location-changed", { replace: false });
}
