/** Defines the elements, and offers the card in the card picker. */

import "./card";
import "./editor";
import { CARD_TYPE, type Config } from "./config";
import { offerDashboard } from "./dashboard";
import type { Hass } from "./hass";
import { translator } from "./texts";

function suggestion(hass: Hass, entityId: string): { config: Config } | null {
  const entity = hass.entities[entityId];
  if (entity?.platform !== "lowtide") return null;
  const run = Object.values(hass.entities).find(
    (other) => other.device_id === entity.device_id && other.platform === "lowtide" && other.translation_key === "run",
  );
  return { config: run ? { type: CARD_TYPE, layout: "compact", loads: [run.entity_id] } : { type: CARD_TYPE } };
}

offerDashboard();

const page = window as { customCards?: object[] };
page.customCards ??= [];
page.customCards.push({
  type: "lowtide-card",
  name: "Lowtide",
  preview: true,
  getEntitySuggestion: suggestion,
  get description() {
    return translator(document.documentElement.lang)("description");
  },
});
