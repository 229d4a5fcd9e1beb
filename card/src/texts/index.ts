import { de } from "./de";
import { en, type Texts } from "./en";
import { nl } from "./nl";

export type TextKey = keyof Texts;
export type Translate = (key: TextKey, values?: Record<string, string>) => string;

export const LANGUAGES: Record<string, Texts> = { de, en, nl };

export const isTextKey = (key: string): key is TextKey => key in en;

export function translator(language: string): Translate {
  const texts = LANGUAGES[language.split("-")[0] ?? ""] ?? en;
  return (key, values = {}) => texts[key].replace(/\{(\w+)\}/g, (_, name: string) => values[name] ?? "");
}
