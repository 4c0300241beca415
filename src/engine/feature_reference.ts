import { parseFeature } from "../gherkin/parse_feature.ts";
import { decodeText } from "../values/decode.ts";
import { type FeatureSource, featureSource } from "./feature_source.ts";
import { shownPath } from "./files.ts";
import { PACK_HANDLE, type PackedHandle } from "./transfer/packed.ts";

/** Which scenarios of a feature to call. With neither, all. */
export interface Selector {
  /** With its `@`. */
  tag?: string;
  lines?: number[];
}

/** What `read('login.feature@admin')` gives. */
export class FeatureReference {
  readonly #source: FeatureSource;
  readonly #selector: Selector;

  constructor(source: FeatureSource, selector: Selector) {
    this.#source = source;
    this.#selector = selector;
  }

  get source(): FeatureSource {
    return this.#source;
  }

  get selector(): Selector {
    return this.#selector;
  }

  toString(): string {
    const { tag = "", lines = [] } = this.#selector;
    return `${[this.#source.info.relativePath, ...lines].join(":")}${tag}`;
  }

  toJSON(): string {
    return this.toString();
  }

  [PACK_HANDLE](): PackedHandle {
    return { url: import.meta.resolve("./feature_reference.ts"), state: [this.#source.path, this.#selector] };
  }
}

export function unpackHandle([path, selector]: [string, Selector]): FeatureReference {
  return new FeatureReference(parseFeatureFile(path, Deno.readFileSync(path)), selector);
}

/** Splits `login.feature@admin` or `login.feature:3:9`. The path of `@admin` alone is empty. */
export function splitSelector(path: string): { path: string; selector: Selector } | undefined {
  const [whole, file = "", lines, tag] = /^(.*\.feature)?((?::\d+)*)(@[^/\\]+)?$/.exec(path.trim()) ?? [];
  if (!whole || !(file || tag)) return undefined;
  return { path: file, selector: { tag, lines: lines ? lines.slice(1).split(":").map(Number) : undefined } };
}

const parsed = new Map<string, { text: string; source: FeatureSource }>();

/** Parses again only if the text has changed, which it does when a test writes a feature and then calls it. */
export function parseFeatureFile(path: string, bytes: Uint8Array): FeatureSource {
  const known = parsed.get(path);
  const text = decodeText(bytes, { file: known?.source.info.relativePath ?? shownPath(path) });
  if (known?.text === text) return known.source;
  const source = featureSource(path, parseFeature(text, shownPath(path)));
  parsed.set(path, { text, source });
  return source;
}
