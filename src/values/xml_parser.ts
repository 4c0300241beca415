// The one module that loads xmldom. Reach it through xml.ts, which loads it on first use.
import { type Document, DOMImplementation, DOMParser, type Element } from "@xmldom/xmldom";
import { KarateError, messageOf } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import { childrenOf, isElement, nodeTypes, setAttribute } from "./dom.ts";
import { expandEntities } from "./xml_entities.ts";

interface Attributes {
  length: number;
  getQName(index: number): string;
  getValue(index: number): string;
  getURI(index: number): string | undefined;
}

interface Builder {
  doc: Document;
  currentElement?: Element | Document;
  locator?: { lineNumber: number; columnNumber?: number };
  endElement(): void;
}

// xmldom's own builder refuses a prefix that is not declared, which Karate allows.
const DomBuilder = (new DOMParser() as unknown as { domHandler: new (options: unknown) => Builder }).domHandler;

class PlainBuilder extends DomBuilder {
  protected namespaceAware = false;
  private depth = 0;

  startElement(uri: string | undefined, _localName: string, name: string, attributes: Attributes): void {
    if (++this.depth > limits.nestingDepth) throw (tooDeep = limitExceeded("nestingDepth", "the XML's nesting"));
    const element = this.namespaceAware && uri ? this.doc.createElementNS(uri, name) : this.doc.createElement(name);
    for (let index = 0; index < attributes.length; index++) {
      const uri = this.namespaceAware && attributes.getURI(index);
      if (uri) element.setAttributeNS(uri, attributes.getQName(index), attributes.getValue(index));
      else setAttribute(element, attributes.getQName(index), attributes.getValue(index));
    }
    (this.currentElement ?? this.doc).appendChild(element);
    this.currentElement = element;
  }

  override endElement(): void {
    this.depth--;
    super.endElement();
  }

  /** Skips xmldom's pass to join adjacent texts: its parser makes none. */
  endDocument(): void {}
}

class NamespaceBuilder extends PlainBuilder {
  protected override namespaceAware = true;
}

/** xmldom turns what a builder throws into text, so the error itself waits here. */
let tooDeep: KarateError | undefined;

export function parseDocument(text: string, namespaceAware: boolean): Document {
  // Blank lines before the declaration are common in files and doc strings, and xmldom refuses them.
  const source = expandEntities(text).replace(/^(\s+)(<\?xml\s[^>]*>)/, "$2$1");
  let document: Document;
  try {
    // Tracking positions takes time, so only a document that fails is read with it.
    document = build(source, namespaceAware, false);
  } catch {
    document = build(source, namespaceAware, true);
  }
  for (const child of childrenOf(document)) {
    const isContent = child.nodeType === nodeTypes.instruction && child.nodeName !== "xml";
    if (!isContent && !isElement(child) && child.nodeType !== nodeTypes.comment) document.removeChild(child);
  }
  return document;
}

function build(source: string, namespaceAware: boolean, locator: boolean): Document {
  let failure: KarateError | undefined = tooDeep = undefined;
  const parser = new DOMParser({
    locator,
    domHandler: namespaceAware ? NamespaceBuilder : PlainBuilder,
    normalizeLineEndings: (text) => text.replace(/\r\n?/g, "\n"),
    onError(_level, message, { locator }: Builder) {
      if (message.startsWith("Unicode replacement character")) return;
      const position = { line: locator?.lineNumber || 1, column: locator?.columnNumber };
      throw (failure ??= new KarateError(`invalid XML: ${message.split("\n")[0].slice(0, 200)}`, position));
    },
  });
  try {
    return parser.parseFromString(source, "text/xml");
  } catch (error) {
    throw tooDeep ?? failure ?? new KarateError(`invalid XML: ${messageOf(error)}`, { line: 1 });
  }
}

export function emptyDocument(): Document {
  return new DOMImplementation().createDocument(null, "");
}
