// A template is not yet HTML: a parser's repairs would move a <th:block> out of its table. So the tree is built from
// parse5's tokens, and keeps the text as it was written.
import { type Token, Tokenizer, TokenizerMode } from "parse5";

export interface Attribute {
  name: string;
  value: string;
  /** As written. */
  source: string;
}

export interface Element {
  /** As written. */
  name: string;
  attributes: Attribute[];
  children: TemplateNode[];
  selfClosing: boolean;
  /** Empty if there was none. */
  endTag: string;
  line: number;
}

export interface Text {
  text: string;
  line: number;
}

export type TemplateNode = Element | Text;

const VOID = new Set("area base br col embed hr img input link meta source track wbr".split(" "));
const RAW_TEXT = new Set(["script", "style", "textarea", "title"]);
/** The open elements that a start tag ends. */
const ENDS: Record<string, string[] | undefined> = {
  li: ["li"],
  p: ["p"],
  option: ["option"],
  dt: ["dt", "dd"],
  dd: ["dt", "dd"],
  td: ["td", "th"],
  th: ["td", "th"],
  tr: ["td", "th", "tr"],
};

export function isVoid({ name }: Element): boolean {
  return VOID.has(name.toLowerCase());
}

export function parseTemplate(source: string): TemplateNode[] {
  const root: TemplateNode[] = [];
  const open: Element[] = [];
  const siblings = () => open.at(-1)?.children ?? root;
  const slice = ({ startOffset, endOffset }: Token.Location) => source.slice(startOffset, endOffset);
  let taken = { offset: 0, line: 1 };

  /** Keeps the text between the last tag and this one. */
  function advanceTo({ startOffset, endOffset, endLine }: Token.Location): void {
    if (startOffset > taken.offset) {
      siblings().push({ text: source.slice(taken.offset, startOffset), line: taken.line });
    }
    taken = { offset: endOffset, line: endLine };
  }

  const ignore = () => {};
  const tokenizer: Tokenizer = new Tokenizer({ sourceCodeLocationInfo: true }, {
    onStartTag({ tagName, attrs, selfClosing, location }) {
      advanceTo(location!);
      const ended = Object.hasOwn(ENDS, tagName) ? ENDS[tagName]! : [];
      while (open.length > 0 && ended.includes(open.at(-1)!.name.toLowerCase())) open.pop();
      const element: Element = {
        name: slice(location!).slice(1, 1 + tagName.length),
        attributes: attrs.map(({ name, value }) => ({ name, value, source: slice(location!.attrs![name]) })),
        children: [],
        selfClosing,
        endTag: "",
        line: location!.startLine,
      };
      siblings().push(element);
      if (selfClosing || isVoid(element)) return;
      open.push(element);
      if (RAW_TEXT.has(tagName)) tokenizer.state = TokenizerMode.RAWTEXT;
    },
    onEndTag({ tagName, location }) {
      const index = open.findLastIndex(({ name }) => name.toLowerCase() === tagName);
      if (index < 0) return;
      advanceTo(location!);
      open.splice(index)[0].endTag = slice(location!);
    },
    onEof: ({ location }) => advanceTo({ ...location!, startOffset: source.length }),
    onComment: ignore,
    onDoctype: ignore,
    onCharacter: ignore,
    onNullCharacter: ignore,
    onWhitespaceCharacter: ignore,
  });
  tokenizer.write(source, true);
  return root;
}
