import type { AnyNode } from "acorn";
import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { dirname, relative } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import { selectPlans } from "../engine/call_feature.ts";
import { registry } from "../engine/capability.ts";
import { checkExpression } from "../engine/expression.ts";
import { parseFeatureFile, type Selector, splitSelector } from "../engine/feature_reference.ts";
import type { FeatureSource } from "../engine/feature_source.ts";
import { candidatesFor, type FileContext, locate, shownPath } from "../engine/files.ts";
import {
  examplesOf,
  hasTag,
  type Plan,
  plansOf,
  rowsExpression,
  stepsOf,
  tagsOf,
  writtenPlaceholders,
} from "../engine/plan.ts";
import { parseScript } from "../engine/script/parse_script.ts";
import { type Code, codeOf } from "../engine/step_code.ts";
import { unknownConfigureKey } from "../engine/steps/configure.ts";
import type { Step } from "../gherkin/ast.ts";
import { pastedCharacterHint } from "../gherkin/pasted_characters.ts";
import { isJdkClass, missingClass } from "../java/java_type.ts";
import { findHelper } from "../modules/find_helper.ts";
import { decodeText } from "../values/decode.ts";
import { Findings, type Place } from "./findings.ts";
import { type Mention, mentionsIn } from "./mentions.ts";

/** How a run gets to a file. */
interface Route {
  certain: boolean;
  /** The folder of the top-level feature. */
  rootFolder: string;
}

/** What a piece of code is checked against. */
interface Site extends Place {
  context: FileContext;
  /** The feature that a bare `@tag` refers to. */
  featurePath?: string;
}

const PLACEHOLDER = /<[^<>\s/]+>/;
const EMBEDDED_CODE = /#\((.+)\)(?=\s*['"<,}\]\n])/g;

/** Reads features and scripts, and all that they name, without running any. */
export class Checker {
  readonly findings = new Findings();
  readonly files = new Set<string>();
  readonly #visited = new Set<string>();

  /** A file that a run would start from. */
  checkTopLevel(path: string): void {
    const route = { certain: true, rootFolder: dirname(path) };
    if (path.endsWith(".js")) {
      return this.checkScript(path, { folder: route.rootFolder, rootFolder: route.rootFolder }, true);
    }
    const source = this.#parseFeature(path, true);
    for (const plan of source?.feature.sections.flatMap(plansOf) ?? []) {
      this.#checkScenario(source!, plan, { ...route, certain: !hasTag(tagsOf(source!.feature, plan), "ignore") });
    }
  }

  checkScript(path: string, context: FileContext, certain: boolean): void {
    if (!this.#isNew(path, certain, context.folder, context.rootFolder)) return;
    const file = shownPath(path);
    this.files.add(path);
    try {
      const text = decodeText(Deno.readFileSync(path), { file });
      // The function that a file holds is there to be called.
      this.#checkMentions(parseScript(text, "expression", file), text, { file, line: 1, certain, context }, 1);
    } catch (error) {
      this.findings.add({ file, line: (error as KarateError).line ?? 1, certain }, "syntax", error);
    }
  }

  #isNew(...identity: unknown[]): boolean {
    return this.#visited.size < this.#visited.add(identity.join(" ")).size;
  }

  #parseFeature(path: string, certain: boolean): FeatureSource | undefined {
    this.files.add(path);
    try {
      return parseFeatureFile(path, Deno.readFileSync(path));
    } catch (error) {
      this.findings.add({ file: shownPath(path), line: (error as KarateError).line ?? 1, certain }, "syntax", error);
    }
  }

  #checkScenario({ path, feature }: FeatureSource, plan: Plan, route: Route): void {
    if (!this.#isNew(path, Object.values(plan), route.certain, route.rootFolder)) return;
    const context = { folder: dirname(path), rootFolder: route.rootFolder };
    const site = {
      file: shownPath(path),
      context,
      featurePath: path,
      certain: route.certain && !hasTag(tagsOf(feature, plan), "fail"),
    };
    const rows = rowsExpression(feature, plan);
    if (rows !== undefined) {
      this.#checkCode({ text: rows, check: () => checkExpression(rows) }, {
        ...site,
        line: examplesOf(feature, plan)!.table.line,
      });
    }
    for (const step of stepsOf(feature, plan, writtenPlaceholders(feature, plan))) {
      const unfilled = rows !== undefined && PLACEHOLDER.test(step.text + step.docString);
      const endsInEmptyCell = plan.rowIndex >= 0 && step.text.trimEnd().endsWith("=") && step.docString === undefined;
      this.#checkStep(step, { ...site, line: step.line }, unfilled || endsInEmptyCell);
      if (/^(eval )?karate\.abort\(\)/.test(step.text)) site.certain = false;
    }
  }

  /** A step with `unfilled` placeholders may be valid only once a computed row is in it. */
  #checkStep(step: Step, site: Site, unfilled: boolean): void {
    try {
      const { code, configureKey } = codeOf(step);
      if (configureKey && !PLACEHOLDER.test(configureKey)) {
        this.#checkName({ kind: "configure", name: configureKey }, site);
      }
      for (const each of code) this.#checkCode(unfilled ? { ...each, check: undefined } : each, site, step);
    } catch (error) {
      const isKeyword = (error as Error).message.startsWith("unknown keyword");
      if (isKeyword || !unfilled) this.#addSyntaxError(site, error, step, isKeyword ? "keyword" : "syntax");
    }
  }

  #addSyntaxError(site: Site, error: unknown, step?: Step, kind: "keyword" | "syntax" = "syntax"): void {
    const { message, hint } = error as KarateError;
    this.findings.add(site, kind, new KarateError(message, { hint: (step && pastedCharacterHint(step.text)) ?? hint }));
  }

  #checkCode({ text, check, slip, conditional }: Code, stepSite: Site, step?: Step): void {
    // A doc string starts two lines below its step.
    const inDocString = step?.docString !== undefined && text === step.docString.trim();
    const site = {
      ...stepSite,
      certain: stepSite.certain && !conditional,
      line: inDocString ? step.line + 2 : stepSite.line,
    };
    try {
      check?.();
    } catch (error) {
      return this.#addSyntaxError({ ...site, line: site.line + ((error as KarateError).line ?? 1) - 1 }, error, step);
    }
    if (slip?.(text)) this.findings.add({ ...site, certain: false }, "slip", slip(text));
    for (const source of [text, ...Array.from(text.matchAll(EMBEDDED_CODE), ([, code]) => code)]) {
      const tree = treeOf(source);
      if (tree) this.#checkMentions(tree, source, site, 0);
    }
  }

  #checkMentions(tree: AnyNode, text: string, site: Site, calledDepth: number): void {
    for (const mention of mentionsIn(tree)) {
      const line = site.line + text.slice(0, mention.offset).split("\n").length - 1;
      // A class that is missing is worth an error even in a function: finding those is why one runs a check.
      const reached = !mention.conditional && (mention.kind === "class" || mention.functionDepth <= calledDepth);
      if (!PLACEHOLDER.test(mention.name)) {
        this.#checkName(mention, { ...site, line, certain: site.certain && reached });
      }
    }
  }

  #checkName({ kind, name }: Pick<Mention, "kind" | "name">, site: Site): void {
    if (kind === "configure" && !registry.configure.has(name)) {
      this.findings.add(site, kind, unknownConfigureKey(name));
    } else if (kind === "member" && !(name in registry.karate)) {
      this.findings.add(
        site,
        kind,
        `karate.${name} does not exist${didYouMean(name, Object.getOwnPropertyNames(registry.karate))}`,
      );
    } else if (
      kind === "class" && !name.endsWith("[]") && !isJdkClass(name) &&
      !findHelper(name, [...settings.classpath, ...Object.values(site.context)])
    ) {
      this.findings.add(site, "java", missingClass(name));
    } else if (kind === "file" || (kind === "module" && /\.[cm]?[jt]s$/.test(name))) {
      this.#checkFile(name, site, kind === "file");
    }
  }

  #checkFile(name: string, site: Site, follow: boolean): void {
    const { path: file, selector } = splitSelector(name) ?? { path: name };
    try {
      const path = file === "" ? site.featurePath : locate(file, site.context);
      if (path && selector) this.#checkCalled(path, selector, site);
      else if (follow && path?.endsWith(".js")) this.checkScript(path, site.context, site.certain);
    } catch (error) {
      // What is under the build folder is written by the run itself.
      const written = candidatesFor(file, site.context).some((path) =>
        !relative(settings.buildDir, path).startsWith("..")
      );
      if (!written) this.findings.add(site, "file", error);
    }
  }

  #checkCalled(path: string, selector: Selector, { certain, context }: Site): void {
    const source = this.#parseFeature(path, certain);
    for (const plan of source ? selectPlans(source.feature, selector, source.info.relativePath) : []) {
      this.#checkScenario(source!, plan, { certain, rootFolder: context.rootFolder });
    }
  }
}

/** Much that is valid in a step is not JavaScript, and then has nothing to look into. */
function treeOf(source: string): AnyNode | undefined {
  try {
    return parseScript(source, "expression");
  } catch {
    return undefined;
  }
}
