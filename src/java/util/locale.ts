import { asInstance, asText } from "../arguments.ts";
import { defineClass } from "../class_registry.ts";
import { JavaValue } from "../java_object.ts";

const constants = {
  ROOT: "",
  ENGLISH: "en",
  FRENCH: "fr",
  GERMAN: "de",
  ITALIAN: "it",
  JAPANESE: "ja",
  KOREAN: "ko",
  CHINESE: "zh",
  US: "en-US",
  UK: "en-GB",
  CANADA: "en-CA",
  CANADA_FRENCH: "fr-CA",
  FRANCE: "fr-FR",
  GERMANY: "de-DE",
  ITALY: "it-IT",
  JAPAN: "ja-JP",
  KOREA: "ko-KR",
  CHINA: "zh-CN",
  SIMPLIFIED_CHINESE: "zh-CN",
  TAIWAN: "zh-TW",
  TRADITIONAL_CHINESE: "zh-TW",
};

let chosenDefault: Locale | undefined;

export class Locale extends JavaValue {
  readonly _language: string;
  readonly _country: string;

  constructor(language: unknown, country: unknown = "", readonly _variant = "") {
    super();
    this._language = asText(language).toLowerCase();
    this._country = asText(country).toUpperCase();
  }
  static of = (language: unknown, country?: unknown, variant?: string) => new Locale(language, country, variant);
  static forLanguageTag(tag: unknown): Locale {
    const [, language = "", country] =
      /^(?!und\b)([a-z]{2,8})(?:-[a-z]{4})?(?:-([a-z]{2}|\d{3}))?(?:-|$)/i.exec(asText(tag)) ?? [];
    return new this(language, country);
  }
  /** `en_US` on every machine, so that a suite gives the same text wherever it runs. */
  static getDefault = (): Locale => chosenDefault ??= Reflect.get(Locale, "US");
  static setDefault(locale: unknown): void {
    chosenDefault = asInstance(locale, Locale);
  }
  static {
    for (const [name, tag] of Object.entries(constants)) Object.assign(this, { [name]: this.forLanguageTag(tag) });
    defineClass(this, "java.util.Locale", "new");
  }

  getLanguage(): string {
    return this._language;
  }
  getCountry(): string {
    return this._country;
  }
  getVariant(): string {
    return this._variant;
  }
  getDisplayLanguage(reader?: unknown): string {
    return this._language && new Intl.DisplayNames(localeTag(reader), { type: "language" }).of(this._language)!;
  }
  getDisplayCountry(reader?: unknown): string {
    return this._country && new Intl.DisplayNames(localeTag(reader), { type: "region" }).of(this._country)!;
  }
  getDisplayName(reader?: unknown): string {
    return this.getDisplayLanguage(reader) + (this._country && ` (${this.getDisplayCountry(reader)})`);
  }
  toLanguageTag(): string {
    return [this._language || "und", this._country].filter(Boolean).join("-");
  }
  override toString(): string {
    return [this._language, this._country, this._variant].join("_").replace(/_+$/, "");
  }
}

/** The tag that `Intl` takes for a `Locale` argument, or for the default locale. */
export function localeTag(locale: unknown = Locale.getDefault()): string {
  const tag = asInstance(locale, Locale).toLanguageTag();
  return /^(?!und)[a-z]{2,3}(?:-[A-Z]{2})?$/.test(tag) ? tag : "en";
}

/** Whether the tables in our own source serve, which spares loading `Intl`'s data. */
export function isDefaultEnglish(tag: string): boolean {
  return tag === "en-US" || tag === "en";
}

export function numberSeparators(tag: string): { decimal: string; group: string } {
  if (isDefaultEnglish(tag)) return { decimal: ".", group: "," };
  const parts = new Intl.NumberFormat(tag).formatToParts(1234567.5);
  const part = (type: string) => parts.find((part) => part.type === type)!.value;
  return { decimal: part("decimal"), group: part("group") };
}
