// The one module that loads the yaml library. The library finds the structure; the values are built here, so that they
// keep their spelling and order, and so that aliases are counted.
import { isAlias, isMap, isScalar, isSeq, type Node, parseDocument, type Scalar, type YAMLMap } from "yaml";
import { limitExceeded, limits } from "../base/limits.ts";
import { isPlainObject, type JsonObject, keysOf } from "./kinds.ts";
import { speltMember } from "./members.ts";
import { parseNumber, readNumber, store, unspelt } from "./numbers.ts";
import { syntaxError } from "./syntax_error.ts";
import { toText } from "./text.ts";

const standardTag = "tag:yaml.org,2002:";
/** A few aliases of a huge anchor fill memory as surely as many aliases do. */
const valuesPerAlias = 200;
const tooManyAliases = () => limitExceeded("yamlAliases", "the YAML's use of aliases");

export function readYaml(source: string): unknown {
  const text = source.replace(/\r\n?/g, "\n");
  const refuse = (cause: string, offset = 0) => syntaxError(`invalid YAML: ${cause}`, text, offset);
  const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw limitExceeded("nestingDepth", "the YAML's nesting");
  if (error?.code === "MULTIPLE_DOCS") throw refuse("a second document starts here; only one is allowed", error.pos[0]);
  if (error) throw refuse(error.message, error.pos[0]);

  const anchors = new Map<string, Node>();
  const targets = new Map<Node, Node | undefined>();
  let aliases = 0;
  let copied = 0;
  return unspelt(build(document.contents, 0, false));

  /** `again` is set inside an alias, where anchors that were passed before must not be defined anew. */
  function build(item: unknown, depth: number, again: boolean): unknown {
    if (!item) return null;
    const node = item as Node;
    if (again && ++copied > limits.yamlAliases * valuesPerAlias) throw tooManyAliases();
    if (isAlias(node)) {
      if (++aliases > limits.yamlAliases) throw tooManyAliases();
      if (!again) targets.set(node, anchors.get(node.source));
      const target = targets.get(node);
      if (!target) throw refuse(`the alias *${node.source} has no anchor before it`, node.range?.[0]);
      if (target.range![1] > node.range![0]) throw refuse(`*${node.source} is inside its own anchor`, node.range?.[0]);
      return build(target, depth, true);
    }
    if (node.anchor && !again) anchors.set(node.anchor, node);
    if (node.tag && node.tag !== "!" && !node.tag.startsWith(standardTag)) {
      throw refuse(`unknown tag ${node.tag}`, node.range?.[0]);
    }
    if (isScalar(node)) return scalarValue(node);
    if (depth >= limits.nestingDepth) throw limitExceeded("nestingDepth", "the YAML's nesting");
    if (isMap(node)) return buildMap(node, depth + 1, again);
    const list: unknown[] = [];
    if (isSeq(node)) { for (const item of node.items) store(list, list.length, build(item, depth + 1, again)); }
    return list;
  }

  function buildMap(node: YAMLMap, depth: number, again: boolean): JsonObject {
    const object: JsonObject = {};
    for (const pair of node.items) {
      const key = toText(unspelt(build(pair.key, depth, again)));
      const value = build(pair.value, depth, again);
      if (key !== "<<" || (pair.key as Scalar).type !== "PLAIN") {
        store(object, key, value);
        continue;
      }
      for (const merged of [value].flat()) {
        if (!isPlainObject(merged)) throw refuse("<< merges only maps", (pair.key as Scalar).range?.[0]);
        for (const key of keysOf(merged)) if (!Object.hasOwn(object, key)) store(object, key, speltMember(merged, key));
      }
    }
    return object;
  }
}

function scalarValue({ value, source, type, tag }: Scalar): unknown {
  if (value instanceof Uint8Array) return new Uint8Array(value);
  const text = source ?? String(value ?? "");
  if (tag === `${standardTag}binary`) return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return (tag ? tag === "!" || tag === `${standardTag}str` : type !== "PLAIN") ? text : plainValue(text);
}

/** YAML 1.1 as SnakeYAML reads it, where `y` and `n` are text. A date stays text, as JSON has no other form for it. */
function plainValue(text: string): unknown {
  if (/^(?:~|null|Null|NULL|)$/.test(text)) return null;
  if (/^(?:true|True|TRUE|yes|Yes|YES|on|On|ON)$/.test(text)) return true;
  if (/^(?:false|False|FALSE|no|No|NO|off|Off|OFF)$/.test(text)) return false;
  if (/^\.(?:nan|NaN|NAN)$/.test(text)) return NaN;
  const unsigned = text.replace(/^[+-]/, "");
  const sign = text[0] === "-" ? "-" : "";
  if (/^\.(?:inf|Inf|INF)$/.test(unsigned)) return Number(`${sign}Infinity`);
  if (!/^[\d.]/.test(unsigned)) return text;
  const digits = unsigned.replaceAll("_", "");
  if (/^(?:0b[01]+|0x[\da-fA-F]+|0[0-7]+)$/.test(digits)) {
    return parseNumber(sign + BigInt(digits.replace(/^0(?=\d)/, "0o")));
  }
  if (/^[1-9]\d*(?::[0-5]?\d)+$|^\d+(?::[0-5]?\d)+\.\d*$/.test(digits)) {
    return Number(`${sign}1`) * digits.split(":").reduce((total, part) => total * 60 + Number(part), 0);
  }
  if (/^(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(digits)) return readNumber(sign + digits);
  return /^(?:\d+\.\d*|\.\d+|\d+(?=[eE]))(?:[eE][+-]?\d+)?$/.test(digits) ? Number(sign + digits) : text;
}
