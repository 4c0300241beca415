// The syntax tree of a feature file. It is plain data, so it can cross threads. Lines count from 1.

/** `@name` or `@name=one,two`. */
export interface Tag {
  name: string;
  values: string[];
  /** As written, without the `@`. */
  text: string;
  line: number;
}

export interface Table {
  line: number;
  /** Trimmed cells; `rows[0]` is the header. Every row has the header's width. */
  rows: string[][];
  rowLines: number[];
}

export interface Step {
  line: number;
  endLine: number;
  /** `*`, `Given`, `When`, `Then`, `And` or `But`. */
  prefix: string;
  /** Everything after the prefix, keyword included. It holds line breaks when a literal runs over several lines. */
  text: string;
  docString?: string;
  table?: Table;
  /** The comment lines just above the step, each with its `#`. */
  comments?: string[];
}

export interface Examples {
  line: number;
  name: string;
  tags: Tag[];
  /** A table of one cell holds an expression that yields the rows. */
  table: Table;
}

/** A scenario, or an outline when it has `examples`. */
export interface Section {
  line: number;
  endLine: number;
  /** Position among the feature's sections, from 0. */
  index: number;
  name: string;
  description: string;
  tags: Tag[];
  steps: Step[];
  examples?: Examples[];
}

export interface Feature {
  line: number;
  name: string;
  description: string;
  tags: Tag[];
  background: Step[];
  sections: Section[];
}
